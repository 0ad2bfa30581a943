from pathlib import Path

import pytest
from click.testing import CliRunner

from satkit.cli.main import main
from satkit.formats.dimacs import read_dimacs
from satkit.proofs import verify


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def logic(*words, **options):
    return CliRunner().invoke(main, ["logic", *words], catch_exceptions=False, **options)


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        (["classify", "P"], ["contingent", "witness: P=true", "counterexample: P=false"]),
        (["classify", "P & ~P"], ["unsatisfiable", "counterexample: P=false"]),
        (["classify", "true", "--verify"], ["valid", "witness: (no variables)", "proof verified"]),
        (["classify", "P | Q", "--time-limit", "1e-9"], ["unknown", "the time limit came first"]),
        (["entails", "P -> Q", "P", "Q"], ["entailed"]),
        (["entails", "P -> Q", "Q", "P"], ["not entailed", "counterexample: P=false Q=true"]),
        (["equivalent", "~(P & Q)", "~P | ~Q"], ["equivalent"]),
        (["equivalent", "P", "P & Q"], ["not equivalent", "counterexample: P=true Q=false"]),
        (["models", 'P & ~"a b"'], ['P=true "a b"=false']),
        (["table", "P -> Q1"], ["P Q1 | P -> Q1", "F F  | T", "F T  | T", "T F  | F", "T T  | T"]),
        (["cnf", 'P -> "Q\\np cnf"'], ["c 1 P", 'c 2 "Q\\np cnf"', "p cnf 2 1", "-1 2 0"]),
    ],
)
def test_answers(words, lines):
    done = logic(*words)
    assert (done.exit_code, done.stdout.splitlines()) == (0, lines)


def test_models_are_counted_and_limited():
    assert logic("models", "P | Q").stderr == "3 models\n"
    done = logic("models", "P | Q", "--limit", "2")
    assert len(done.stdout.splitlines()) == 2 and "there are more" in done.stderr


@pytest.mark.parametrize(
    "words",
    [
        ["classify", "(P -> Q) | (Q -> P)"],
        ["entails", "P ^ Q", "P | Q"],
        ["equivalent", "P", "~~P"],
    ],
)
def test_a_certificate_is_written_for_any_checker(words):
    assert logic(*words, "--proof", "p.drat", "--cnf", "p.cnf").exit_code == 0
    assert verify(read_dimacs("p.cnf", strict=True), "p.drat")


def test_an_older_certificate_does_not_outlive_a_no():
    files = "--proof", "p.lrat", "--cnf", "p.cnf"
    logic("entails", "P -> Q", "P", "Q", *files)
    assert verify("p.cnf", "p.lrat").kind == "lrat"
    assert logic("entails", "P", "Q", *files).stdout.startswith("not entailed")
    assert not Path("p.cnf").exists() and not Path("p.lrat").read_bytes()


def test_a_formula_of_the_user_s_is_not_overwritten():
    Path("mine.cnf").write_text("p cnf 1 1\n1 0\n")
    assert "a formula of your own" in logic("classify", "true", "--cnf", "mine.cnf").stderr


def test_no_proof_is_written_where_there_is_none():
    assert "no proof" in logic("classify", "P", "--proof", "p.drat").stdout
    assert not list(Path().iterdir())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_formula_from_a_file_or_a_pipe(encoding):
    data = "# a law\r\nP →\r\n P\r\n".encode(encoding)
    Path("f.txt").write_bytes(data)
    assert logic("classify", "@f.txt").stdout.startswith("valid\n")
    assert logic("classify", "-", input=data).stdout.startswith("valid\n")


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["entails", "P", "Q &"], "formula 2, column 4: expected a formula"),
        (["entails", "P"], "one premise or more"),
        (["classify", "f.txt"], "write @f.txt"),
        (["classify", "@missing"], "missing"),
        (["cnf", "@f.txt", "-o", "f.txt"], "would overwrite an input"),
        (["table", " & ".join(f"x{i}" for i in range(21))], "21 variables"),
    ],
)
def test_refusals(words, complaint):
    Path("f.txt").write_text("P")
    done = logic(*words)
    assert done.exit_code and complaint in done.stderr and not done.stdout
