import bz2
import gzip
import io
import lzma
import os
import random
import sys
import tarfile
import threading

import pytest

from satkit.formats.compression import open_input
from satkit.formats.dimacs import read_dimacs
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError, Stopped

FORMULA = b"p cnf 2 2\n1 -2 0\n2 0\n"
packers = pytest.mark.parametrize("packer", [gzip, lzma, bz2])


def unpack(data):
    with open_input(io.BytesIO(data)) as stream:
        return stream.read()


@packers
def test_members_and_padding_are_joined(packer):
    large = bytes(400_000) + random.Random(1).randbytes(200_000)
    members = packer.compress(large) + packer.compress(b"") + packer.compress(b"end") + bytes(8)
    assert unpack(members) == large + b"end"


@packers
def test_no_cut_or_damage_changes_the_content_silently(packer):
    first = packer.compress(b"first")
    archive = first + packer.compress(FORMULA)
    for place in range(6, len(archive), 2):
        if place != len(first):
            with pytest.raises(InputError, match="archive is damaged"):
                unpack(archive[:place])
        try:
            content = unpack(archive[:place] + bytes([archive[place] ^ 16]) + archive[place + 1 :])
        except InputError as error:
            assert "archive is damaged" in str(error)
        else:
            assert content == b"first" + FORMULA


@pytest.mark.parametrize("text", [FORMULA + b"%\n0\n", FORMULA + b"garbage\n"])
def test_a_bad_checksum_is_the_reported_cause(text, tmp_path):
    archive = gzip.compress(text + b"\n" * 300_000)
    (tmp_path / "f").write_bytes(archive[:-8] + bytes(4) + archive[-4:])
    with pytest.raises(InputError, match="gzip archive is damaged"):
        read_dimacs(tmp_path / "f")


def test_other_archives_are_named():
    with pytest.raises(InputError, match="zstd archive"):
        unpack(b"\x28\xb5\x2f\xfd....")
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("formula.cnf"))
    with pytest.raises(InputError, match="tar archive"):
        read_dimacs(io.BytesIO(packed.getvalue()))


def test_peek_read_and_iteration_share_one_position():
    source = io.BytesIO(gzip.compress(b"abcdef"))
    with open_input(source) as stream:
        assert (stream.peek(2), stream.read(3), b"".join(stream)) == (b"ab", b"abc", b"def")
        assert stream.read(1) == b""
    assert not source.closed


def test_unreadable_paths_are_input_errors(tmp_path):
    with pytest.raises(InputError, match="missing: cannot read it: no such file"):
        open_input(tmp_path / "missing")
    with pytest.raises(InputError, match="is a directory"):
        open_input(tmp_path)


def test_standard_input_may_be_compressed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(lzma.compress(FORMULA))))
    assert list(read_dimacs("-")) == [[1, -2], [2]]


def test_a_silent_pipe_meets_the_deadline_after_what_was_buffered():
    reading, writing = os.pipe()
    with open(reading, "rb") as pipe, open(writing, "wb", buffering=0) as writer:
        writer.write(FORMULA)
        pipe.peek(1)
        deadline = Deadline()
        stream = open_input(pipe, deadline=deadline)
        assert stream.read(len(FORMULA)) == FORMULA
        threading.Timer(0.05, deadline.interrupt).start()
        with pytest.raises(Stopped):
            stream.read(1)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere opening waits for the writer")
def test_a_named_pipe_is_awaited_until_the_deadline(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(Stopped):
        read_dimacs(tmp_path / "pipe", deadline=Deadline(0.05))
    threading.Timer(0.05, (tmp_path / "pipe").write_bytes, [FORMULA]).start()
    assert len(read_dimacs(tmp_path / "pipe")) == 2
