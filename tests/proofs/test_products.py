import gzip
import io
import os

import pytest

from satkit.formats.dimacs import read_dimacs
from satkit.proofs import verify
from satkit.support.errors import InputError, OutputError
from tests.proofs.reference import SQUARE


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text("c title\np cnf 9 5\n1 2 0 8 9 0\n\n-1 2 0\n1\n-2 0\n-1 -2 0\n")
    (tmp_path / "f.drat").write_text("8 9 1 0\n1 0\n0\n")


def test_the_core_names_its_lines(tmp_path):
    for _ in range(2):  # An earlier core may be replaced.
        assert verify("f.cnf", "f.drat", core="core.cnf").core_indices == (0, 2, 3, 4)
    comments = (tmp_path / "core.cnf").read_text().split("p cnf")[0].splitlines()[1:]
    lines = enumerate([3, 5, 6, 8], 1)
    assert comments == [f"c clause {n} is on line {line} of the input" for n, line in lines]
    assert list(read_dimacs("core.cnf", strict=True)) == SQUARE


def test_paths_files_and_fields_get_the_same(tmp_path):
    fields = verify("f.cnf", "f.drat", lrat=True, trimmed=True)
    file = io.BytesIO()
    verdict = verify("f.cnf", "f.drat", lrat="f.lrat.gz", trimmed=file)
    assert gzip.decompress((tmp_path / "f.lrat.gz").read_bytes()) == fields.lrat
    assert file.getvalue() == fields.trimmed
    assert b"8" not in fields.trimmed and fields.trimmed.endswith(b"\n0\n")
    assert (verdict.checker, verdict.lrat, verdict.core) == ("builtin", None, None)


def test_a_rejected_proof_leaves_the_files_alone(tmp_path):
    (tmp_path / "old").write_text("kept")
    assert not verify("f.cnf", b"0\n", lrat="old", core="new")
    assert (tmp_path / "old").read_text() == "kept" and not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    "targets, message",
    [
        ({"core": "f.cnf"}, "overwrite an input"),
        ({"trimmed": "./f.drat"}, "overwrite an input"),
        ({"lrat": "same", "trimmed": "same"}, "cannot write both"),
        ({"lrat": "other.cnf"}, "overwrite a CNF"),
        ({"lrat": "absent/out"}, "does not exist"),
        ({"lrat": "."}, "directory"),
    ],
)
def test_bad_paths_fail_before_the_check(targets, message, tmp_path):
    (tmp_path / "other.cnf").write_text("p cnf 1 1\n1 0\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(OutputError, match=message):
        verify("f.cnf", "f.drat", progress=lambda *_: pytest.fail("it started"), **targets)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("target", [3, io.StringIO()])
def test_bad_targets(target):
    with pytest.raises(InputError, match="lrat must be"):
        verify("f.cnf", "f.drat", lrat=target)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_an_error():
    with pytest.raises(OutputError, match="cannot write the LRAT proof"):
        verify("f.cnf", "f.drat", lrat="/dev/full")
