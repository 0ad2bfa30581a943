import gzip
import io
import re
import zlib
from pathlib import Path

import pytest

from satkit.formats.maps import read_map, write_map
from satkit.support.errors import InputError

SAMPLE = Path(__file__).parent / "samples" / "version-1.map"
TEXT = SAMPLE.read_bytes()


def sections(data):
    return [(cnf.num_vars, list(cnf)) for cnf in read_map(io.BytesIO(data))]


def sealed(body):
    return body + b"end %08x\n" % zlib.crc32(body)


def test_a_stored_map_of_version_1_opens():
    content = read_map(SAMPLE)
    assert [cnf.num_vars for cnf in content] == [5, 6, 6]
    assert list(content.input) == [[1, 2], [-1, 3], [-2, 4], [-3, -4], [5], [-5, 2, 3]]
    assert list(content.simplified) == [[-6, 2], [6, 3], [-3, -2]]
    assert list(content.removed) == [[-1, 3], [1, 2], [-4, -3], [4, -2], [5]]


def test_it_is_written_as_it_was_stored():
    written = io.BytesIO()
    write_map(read_map(SAMPLE), written)
    assert written.getvalue() == TEXT


@pytest.mark.parametrize(
    "data",
    [gzip.compress(TEXT), TEXT.replace(b"\n", b"\r\n"), TEXT.decode().encode("utf-16"), TEXT[:-1]],
)
def test_it_survives_packing_and_other_systems(data):
    assert sections(data) == sections(TEXT)


def test_empty_sections_and_the_empty_clause():
    body = b"satkit-map 1\ninput 0 1\n0\nsimplified 0 1\n0\nremoved 0 0\n"
    assert sections(sealed(body)) == [(0, [[]]), (0, [[]]), (0, [])]


def test_every_truncation_is_refused():
    for length in range(len(TEXT) - 1):
        with pytest.raises(InputError, match=r"cut off|not a map"):
            sections(TEXT[:length])


def test_every_changed_byte_is_refused():
    for index in range(len(TEXT.rstrip())):
        with pytest.raises(InputError):
            sections(TEXT[:index] + bytes([TEXT[index] ^ 1]) + TEXT[index + 1 :])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"map 1", b"map 2", ":1: the map has version 2, but this satkit reads version 1"),
        (b"satkit-map 1", b"p cnf 5 6", ":1: this is not a map"),
        (b"input 5 6", b"input 5 7", ":2: the clauses do not match their header"),
        (b"input 5 6", b"input 4 6", ":2: the clauses do not match their header"),
        (b"input 5 6", b"input 7 6", "disagree on the number of variables"),
        (b"removed 6", b"removed 5", "disagree on the number of variables"),
        (b"removed 6", b"removed 999999999", ":13: 999999999 is past the limit"),
        (b"simplified", b"formula", ":9: expected 'simplified VARIABLES CLAUSES'"),
        (b"6 3 0", b"6 3.5 0", ":11: '3.5' is not an integer"),
        (b"4 -2 0\n5 0", b"4 -2 0\n5 0 1", ":13: the clauses do not match their header"),
        (b"4 -2 0\n5 0", b"4 -2 0\n0", ":13: a removed clause is empty"),
        (b"4 -2 0\n5 0", b"4 -2 0\n5 0\nmore 1 0", ":19: expected the line 'end'"),
    ],
)
def test_a_flaw_under_a_right_checksum_is_named(old, new, message):
    body = TEXT[: TEXT.rindex(b"end")].replace(old, new)
    with pytest.raises(InputError, match=re.escape(message)):
        sections(sealed(body))
