import hashlib
import io
import lzma

import pytest

from satkit.lab.instances import find_instances, unpack
from satkit.support.errors import InputError

TEXT = b"p cnf 2 1\n1 -2 0\n"


def lay_out(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(TEXT)


def test_families_come_from_an_index_and_else_from_folders(tmp_path):
    root = tmp_path / "set"
    lay_out(root, "a.cnf", "b.CNF.xz", "x/c.cnf", "x/y/d.dimacs", ".git/e.cnf", "README.md")
    (root / "x/loop").symlink_to(root)
    (root / "index.tsv").write_text(
        "\ufefffile\tfamily\tstatus\r\na.cnf\tcraft\tsat\r\n\r\nx/c.cnf\tplan\r\n"
    )
    found = find_instances([str(root), str(root / "a.cnf")])
    assert [(each.name, each.family, each.expected) for each in found] == [
        ("a.cnf", "craft", "SAT"),
        ("b.CNF.xz", "set", None),
        ("x/c.cnf", "plan", None),
        ("x/y/d.dimacs", "x/y", None),
    ]
    assert found[0].sha256 == hashlib.sha256(TEXT).hexdigest()
    assert find_instances([str(root / "a.cnf")]) == found[:1]


def test_files_of_one_name_are_told_apart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lay_out(tmp_path, "a/f.cnf", "b/f.cnf")
    assert [each.name for each in find_instances(["a", "b"])] == ["f.cnf", "b/f.cnf"]


def test_a_place_without_formulas_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"no \.cnf"):
        find_instances([str(tmp_path)])
    with pytest.raises(InputError, match="typo: it does not exist"):
        find_instances([str(tmp_path / "typo")])


def test_an_instance_can_be_unpacked_from_its_bytes(tmp_path):
    formula = unpack(io.BytesIO(lzma.compress(TEXT)), "f.cnf.xz", tmp_path)
    assert formula.path.read_bytes() == TEXT
    assert list(formula.cnf) == [[1, -2]]
