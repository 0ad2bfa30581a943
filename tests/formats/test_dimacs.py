import bz2
import csv
import gzip
import io
import itertools
import lzma
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satkit.formats import limits
from satkit.formats.dimacs import as_cnf, read_dimacs, write_dimacs
from satkit.support.errors import InputError, InputWarning

CLEAN = "p cnf 4 2\n1 -2 0\n2 3 0\n"
CLAUSES = [[1, -2], [2, 3]]
seeded = settings(derandomize=True, deadline=None, max_examples=80)


class Trickle:
    """A stream that hands out the given pieces, one a call."""

    name = "f.cnf"

    def __init__(self, pieces):
        self.pieces = iter(pieces)

    def read(self, size):
        return next(self.pieces, b"")


def outcome(data, step, **options):
    stream = Trickle(data[i : i + step] for i in range(0, len(data), step))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            cnf = read_dimacs(stream, track_lines=True, **options)
        except InputError as error:
            assert not caught
            return str(error)
    lines = [cnf.line_of(index) for index in range(len(cnf))]
    return list(cnf), cnf.num_vars, [str(warning.message) for warning in caught], lines


def read(data, step=1, **options):
    """(clauses, variables, warnings, lines) or an error, which chunk borders must not affect."""
    data = data.encode() if isinstance(data, str) else data
    whole = outcome(data, len(data) + 1, **options)
    assert outcome(data, step, **options) == whole
    return whole


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-32", "utf-16-le")),
        ("\ufeff" + CLEAN.replace("\n", "\r\n")).encode("utf-16-be"),
        b"ccaf\xe9\nc\np cnf 4 2 c \xff\0\n1 c 9 0\n-2 0 c 9 0\nC \x82\xa0\x1a\n2 3 0\nc end",
        "c \u2028 1 0 \x85 1 0\n" + CLEAN,
        "c " + "long " * 2000 + "\n" + CLEAN,
        CLEAN.upper(),
        "\n\n  p\tcnf   4  2  \n\n\t1\t-2 0  \n\f2 3 0",
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace(" ", "\xa0").encode("latin-1"),
        "p cnf 4 2\n1\n-2\n0 2 3\n0\n",
        CLEAN.replace("\n", " "),
        CLEAN.replace("3", "+003"),
        CLEAN.replace("-", "\u2212"),
        CLEAN.replace("-", "\u2013").encode("cp1252"),
        CLEAN + "\x1a",
        CLEAN.strip() + "\x1a\x1a",
        CLEAN + "%\n0\n\nc the end 1 2\n",
        *(packer.compress(CLEAN.encode("utf-16")) for packer in (gzip, lzma, bz2)),
    ],
    ids=itertools.count(),
)
def test_harmless_forms_read_as_the_clean_file(data):
    assert read(data, strict=True)[:3] == (CLAUSES, 4, [])


def test_clauses_are_kept_as_written_with_their_lines():
    text = "c\r\np cnf 2 4\r\n1 1 0 1\r\n-1 0\r\n\r\nc\r\n0 2 0\r\n"
    assert read(text) == ([[1, 1], [1, -1], [], [2]], 2, [], [3, 3, 7, 7])


@pytest.mark.parametrize(
    ("text", "clauses", "variables", "message"),
    [
        ("c\n1 -2 0\n2 3 0\n", CLAUSES, 3, "2: no 'p cnf' header"),
        (CLEAN + "4 0\n", [*CLAUSES, [4]], 4, "4: the header promises 2 clauses"),
        (CLEAN.replace("4", "2"), CLAUSES, 3, "3: the header declares 2 variables"),
        (CLEAN + "0\n", CLAUSES, 4, "4: a lone 0 after all promised clauses"),
        ("p cnf 0 0\n0", [], 0, "2: a lone 0 after all promised clauses"),
        (CLEAN[:-3], CLAUSES, 4, "3: the last clause does not end with 0"),
        (CLEAN + "%\n0\n-1 0\n", CLAUSES, 4, "6: text follows the '%'"),
        (CLEAN + "\x1a-1 0\n", CLAUSES, 4, "4: text follows the Ctrl-Z"),
        *(
            (f"{title}\n\n{CLEAN}", CLAUSES, 4, "1: text above the header")
            for title in (
                "My formula",
                "2024 run 7",
                "2024",
                "3-SAT",
                "a test",
                "p is a b",
                "% x\n# y",
            )
        ),
    ],
)
def test_tolerable_flaws_warn_and_strict_refuses_them(text, clauses, variables, message):
    found, num_vars, (warning,), _ = read(text)
    assert (found, num_vars) == (clauses, variables)
    assert warning.startswith(f"f.cnf:{message}")
    assert read(text, strict=True).startswith(f"f.cnf:{message}")


@pytest.mark.parametrize("text", [CLEAN + "0\n0\n", CLEAN + "0\n1 0\n", "1 0\n0\n"])
def test_an_empty_clause_that_no_header_promised_is_pointed_out(text):
    clauses, _, messages, _ = read(text)
    assert [] in clauses
    assert "read as an empty clause" in messages[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1: the file is empty"),
        ("c only\n\n", "1: the file is empty"),
        ("p cnf 2 1\n1 x 0\n", "2: 'x' is not an integer"),
        *(
            (f"p cnf 2 1\n\n{token} 0\n", f"3: '{token}' is not an integer")
            for token in ("1.0", "1,2", "1-2", "--1", "-", "1e3", "1_0", "0x1", "\u0663", "1c")
        ),
        ("p cnf 2 1\n1 -0\n", "2: '-0' is neither"),
        ("p cnf 2 1\n1 \0 0\n", "2: '\\x00' is binary data"),
        ("p cnf 2 1\n# note\n1 0\n", "2: '#' is not an integer; a comment starts with 'c'"),
        ("1 two 0\n3 0\n", "1: 'two' is not an integer"),
        ("just words\n", "1: 'just' is not an integer"),
        ("1 0\n%\n2 0\n", "3: text follows"),
        ("p cnf 2\n1 0\n", "1: the header 'p cnf 2' is not"),
        ("p cnf -2 1\n1 0\n", "1: the header"),
        ("p cnf 2 1 9\n9 1 0\n", "1: the header"),
        ("p dnf 2 1\n1 0\n", "1: the header"),
        (CLEAN + CLEAN, "4: a second header; the first is on line 1"),
        ("1 0\np cnf 1 1\n", "2: the header must come before"),
        ("p cnf 99999999999 1\n1 0\n", "1: the header's count '99999999999' is past the limit"),
        ("p cnf 1 1\n268435457 0\n", "2: the literal '268435457' is past the limit"),
        (f"p cnf 1 1\n{2**64 + 1} 0\n", "2: the literal"),
        (f"p cnf 1 1\n-{'9' * 40} 0\n", "2: the literal"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(text, message):
    assert read(text).startswith(f"f.cnf:{message}")


@pytest.mark.parametrize(
    ("text", "line", "name"),
    [
        ("p wcnf 2 1 9\n9 1 0\n", 1, "WCNF"),
        ("c\nh 1 2 0\n3 -1 0\n", 2, "WCNF"),
        ("3 -1 0\nh 1 2 0\n", 2, "WCNF"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        ("p cnf 2 1\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        ("i cnf 2 1\n1 0\n", 1, "DIMSPEC"),
        ("p inccnf\n1 0\na 1 0\n", 1, "iCNF"),
        ("p cnf 1 1\n1 0\na 1 0\n", 3, "iCNF"),
        ("p cnf 2 1\nx1 -2 0\n", 2, "XOR"),
        ("x 1 2 0\np cnf 2 0\n", 1, "XOR"),
        ("<!DOCTYPE html>\n", 1, "web page"),
    ],
)
def test_other_formats_are_named_even_when_relaxed(text, line, name):
    message = read(text, relaxed=True)
    assert message.startswith(f"f.cnf:{line}: ")
    assert name in message


@pytest.mark.parametrize(
    ("text", "message", "clauses"),
    [
        (
            "p cnf 2 3\n1 0\n2 0\n",
            "3: the header promises 3 clauses, but the file has 2",
            [[1], [2]],
        ),
        ("p cnf 2 2\n1\n2 0\n", "line 2 is the first to end without one", [[1, 2]]),
        ("p cnf 2 3\n1 0\n2", "3: the header promises 3", [[1], [2]]),
        ("p cnf 1 99999999999999\n1 0\n", "promises 99999999999999", [[1]]),
        ("p cnf 2 1\n1 0\n2", "3: the last clause does not end with 0", [[1], [2]]),
        ("1\n2\n", "1: the last clause does not end with 0", [[1, 2]]),
        (
            "p cnf 1 2\n1 0\n200000000 0\n",
            "3: the numbering is nearly all gaps",
            [[1], [2 * 10**8]],
        ),
        ("p cnf 268435456 1\n1 0\n", "1: the numbering is nearly all gaps", [[1]]),
    ],
)
def test_relaxed_lifts_these_refusals(text, message, clauses):
    assert message in read(text)
    assert "--relaxed" in read(text)
    assert read(text, relaxed=True)[0] == clauses


@pytest.mark.parametrize("start", [b"", b"p cnf 1 1\n", b"p cnf 1 1\nc", b"p cnf 0 0\n%\n"])
@pytest.mark.parametrize("unit", [b"1", b"1 ", b"1 0 ", b" ", b"x", b"\0"])
def test_an_endless_line_is_refused(start, unit, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 1 << 20)
    pieces = itertools.chain([start + unit], itertools.repeat(unit * 10_000))
    with pytest.raises(InputError, match=r"f\.cnf:\d"):
        read_dimacs(Trickle(pieces))


literals = st.integers(-30, 30).filter(bool)
formulas = st.lists(st.lists(literals, max_size=5), max_size=8)
gaps = st.sampled_from([" ", "\t", "  ", "\n", "\r\n", "\r", "\xa0", "\n\n", " c 1 \xe9 0\n"])


@seeded
@given(formulas, st.data(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), st.integers(1, 9))
def test_any_layout_gives_the_same_clauses(clauses, data, encoding, step):
    text = f"p cnf 30 {len(clauses)}\n"
    for literal in itertools.chain.from_iterable([*clause, 0] for clause in clauses):
        signs = ["-", "\u2212"] if literal < 0 else ["", "+"]
        text += data.draw(st.sampled_from(signs)) + str(abs(literal)) + data.draw(gaps)
    assert read(text.encode(encoding), step)[:3] == (clauses, 30, [])


scraps = st.sampled_from(
    [b"p cnf 3 2\n", b" 0\n", b"1 ", b"-2 ", *(bytes([b]) for b in b"c%\r\n -")]
)


@seeded
@given(st.lists(scraps | st.binary(max_size=2)), st.booleans(), st.integers(1, 9))
def test_any_bytes_give_a_formula_or_one_printable_line(pieces, relaxed, step):
    result = read(b"".join(pieces), step, relaxed=relaxed)
    if isinstance(result, str):
        assert result.startswith("f.cnf:") and result.isprintable()
    else:
        assert all(0 < abs(literal) <= result[1] for clause in result[0] for literal in clause)


@seeded
@given(st.lists(st.lists(st.integers(-(2**28), 2**28).filter(bool))), st.lists(st.text()))
def test_what_is_written_reads_back(clauses, comments):
    cnf, file = as_cnf(clauses, relaxed=True), io.BytesIO()
    write_dimacs(cnf, file, comments)
    assert read(file.getvalue(), 50, relaxed=True)[:3] == (clauses, cnf.num_vars, [])


def test_the_written_text_is_exact():
    file = io.BytesIO()
    write_dimacs(as_cnf([[10, -9], []]), file, ["one\n1 0", ""])
    assert file.getvalue() == b"c one\nc 1 0\nc\np cnf 10 2\n10 -9 0\n0\n"


@pytest.mark.parametrize("name", ["f.cnf", "f.cnf.gz"])
def test_a_formula_of_many_chunks_round_trips(name, tmp_path):
    clauses = [[n, -n - 1, n * 7] for n in range(1, 15_000)]
    write_dimacs(as_cnf(clauses), tmp_path / name)
    assert list(as_cnf(tmp_path / name, strict=True)) == clauses


@pytest.mark.skipif("SATKIT_CORPUS" not in os.environ, reason="SATKIT_CORPUS is not set")
def test_real_files_are_read_or_refused_as_listed():
    from pysat.solvers import Minisat22

    folder = Path(os.environ["SATKIT_CORPUS"], "wild")
    rows = list(csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        result = read((folder / row["file"]).read_bytes(), 61)
        if row["expected"] == "ERROR":
            assert isinstance(result, str), row
            continue
        assert bool(result[2]) == ("warning" in row["what is special"]), row
        with Minisat22(bootstrap_with=result[0]) as solver:
            assert solver.solve() == (row["expected"] == "SAT"), row


@pytest.mark.skipif(
    sys.platform != "linux" or "ASAN_OPTIONS" in os.environ,
    reason="needs a limit on the address space, which sanitizers cannot work under",
)
@pytest.mark.parametrize("source", ["Endless()", "itertools.repeat([1] * 1000)"])
def test_running_out_of_memory_is_a_memory_error(source):
    script = f"""
import itertools, resource, sys
from satkit.formats.dimacs import as_cnf
class Endless:
    def read(self, size):
        return b"1 1 1 0\\n" * 10_000
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 30_000_000,) * 2)
try:
    as_cnf({source})
except MemoryError:
    sys.exit(42)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 42
