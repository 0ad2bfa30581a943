"""Likely slips at the command line: each gets the expected result, or a message that helps."""

import pytest
from click.testing import CliRunner

from satkit.cli.main import main
from tests.checks import dimacs, pigeonhole


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text(dimacs(pigeonhole(3)))
    (tmp_path / "mine.toml").write_text('decision = "highest"')
    (tmp_path / "mine.py").write_text("# mine")
    return lambda words: CliRunner().invoke(main, words.split(" "))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve f.cnf --config mine.toml", "needs --plugin"),
        ("solve f.cnf --plugin mine.toml", "pass it with --config"),
        ("solve f.cnf --proof=", "its path is empty"),
        ("solve f.cnf --all --over 99", "the variables are 1 to 12"),
        ("verify f.cnf f.drat --lrat mine.py", "would overwrite a Python file"),
        ("verify f.cnf f.drat --core mine.toml", "would overwrite a config"),
        ("simplify f.cnf -o mine.py --map f.map", "would overwrite a Python file"),
    ],
)
def test_a_slip_is_named_and_costs_nothing(run, tmp_path, words, message):
    assert run("solve f.cnf f.drat").exit_code == 20
    result = run(words)
    assert result.exit_code == 1
    assert message in result.stderr
    assert (tmp_path / "mine.py").read_text() == "# mine"
    assert "highest" in (tmp_path / "mine.toml").read_text()


def test_a_proof_named_lrat_is_lrat(run):
    assert run("solve f.cnf out.lrat").exit_code == 20
    assert "read as: LRAT" in run("verify f.cnf out.lrat").stdout
