import gzip
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner

import satkit
from satkit.cli.main import main
from satkit.proofs import verify
from satkit.registry import catalog
from tests.checks import check_model, dimacs, random_ksat, refuted_by_search

SAT, UNSAT = random_ksat(100, 350), refuted_by_search(30)

HIGHEST = '''\
import satkit

class Highest(satkit.Decision):
    """Branch on the highest free variable."""
    def pick(self) -> int:
        state = self.state
        return next((v for v in range(state.num_vars, 0, -1) if state.is_free(v)), 0)

@satkit.hookimpl
def satkit_decision():          # likewise satkit_phase, _restart, _deletion, _preprocessor, _observer
    return {"highest": Highest}
'''  # noqa: E501

MINE = """\
extends = "minisat"      # a preset or a relative path
seed = 7

[decision]
name = "vsids"
decay = 0.9

[restart]
name = "luby"
interval = 100

[[preprocess]]
name = "subsumption"
"""

CHATTY = """\
import atexit, os, sys
import satkit

print("s loading")
atexit.register(print, "s at exit")

class Chatty(satkit.Observer):
    def setup(self):
        print("c a comment\\ncat\\n\\ns SATISFIABLE\\rv 1 0")
        sys.stdout.buffer.write(b"bytes \\xff\\n")
        os.write(1, b"s raw\\n")
        print("s unfinished", end="")

@satkit.hookimpl
def satkit_observer():
    return {"chatty": Chatty}
"""


@pytest.fixture(autouse=True)
def files(monkeypatch, tmp_path):
    monkeypatch.setattr(catalog, "_catalog", None)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)
    texts = {"sat.cnf": dimacs(SAT), "unsat.cnf": dimacs(UNSAT), "mine.toml": MINE}
    for name, text in (texts | {"highest.py": HIGHEST, "chatty.py": CHATTY}).items():
        Path(name).write_text(text)


def solve(words, stdin=None):
    return CliRunner().invoke(main, ["solve", *words.split()], stdin, catch_exceptions=False)


def solve_apart(words, **options):
    command = [sys.executable, "-m", "satkit", "solve", *words.split()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.run(command, timeout=60, **(pipes | options))


def answer(output):
    """The `s` line and the model, from output that must hold nothing else but comments."""
    lines = [line for line in output.splitlines() if line != "c" and not line.startswith("c ")]
    assert lines[0].startswith("s ")
    assert all(line.startswith("v ") and len(line) <= 78 for line in lines[1:])
    values = [int(word) for line in lines[1:] for word in line.split()[1:]]
    assert not values or values.pop() == 0
    return lines[0], values


def test_sat():
    run = solve("sat.cnf")
    line, model = answer(run.stdout)
    assert (run.exit_code, line, run.stderr) == (10, "s SATISFIABLE", "")
    check_model(SAT, model)


def test_unsat():
    run = solve("unsat.cnf")
    assert (run.exit_code, *answer(run.stdout)) == (20, "s UNSATISFIABLE", [])
    assert "c conflicts:" in run.stdout
    assert "verified" not in run.stdout


def test_unknown():
    run = solve("unsat.cnf --conflict-limit 3 --verify")
    assert (run.exit_code, *answer(run.stdout)) == (0, "s UNKNOWN", [])
    assert "c stopped by the conflict limit while solving" in run.stdout
    assert "c conflicts: 3 " in " ".join(run.stdout.split())


@pytest.mark.parametrize("words", ["-q", "- -q"])
def test_standard_input(words):
    assert solve(words, gzip.compress(b"p cnf 1 1\n-1 0\n")).stdout == "s SATISFIABLE\nv -1 0\n"


def test_json():
    found = json.loads(solve("sat.cnf --json").stdout)
    check_model(SAT, found["model"])
    assert (found["status"], found["core"], found["checker"]) == ("SAT", None, None)
    assert found["stats"].keys() == satkit.Stats().as_dict().keys()
    run = solve("sat.cnf --json --assume 200 --assume -200 --checker builtin --profile")
    found = json.loads(run.stdout)
    assert (run.exit_code, found["status"], found["model"]) == (20, "UNSAT", None)
    assert (sorted(found["core"]), found["checker"]) == ([-200, 200], "builtin")
    assert found["profile"][0].keys() == {"plugin", "hook", "calls", "seconds"}


def test_failed_assumptions():
    run = solve("--assume 2 --assume -1", "p cnf 2 1\n1 0\n")
    assert "c failed assumptions: -1\ns UNSATISFIABLE\n" in run.stdout


def test_verbose_prints_a_config_that_loads_as_the_same():
    lines = solve("sat.cnf --verbose --seed 9 --set search.shrink=false").stdout.splitlines()
    shown = itertools.takewhile(lambda line: line == "c" or line.startswith("c   "), lines[1:])
    config = satkit.Config.load(tomllib.loads("\n".join(line[4:] for line in shown)))
    assert config == satkit.Config.load("default", ["seed=9", "search.shrink=false"])


def test_progress_is_shown_once_unless_the_output_is_for_a_program():
    Path("hard.cnf").write_text(dimacs(refuted_by_search(200)))
    Path("rival.py").write_text(CHATTY.replace('"chatty"', '"progress"').replace("atexit.", "#"))

    def headings(flags):
        run = solve(f"hard.cnf --config minisat --conflict-limit 20000 {flags}")
        assert run.exit_code == 0, run.stderr
        return len(re.findall(r"^c +seconds .* conflicts", run.output, re.MULTILINE))

    assert headings("") == headings("--set observer+=progress") == 1
    assert headings("--quiet") == headings("--json") == 0
    assert headings("--plugin rival.py") == 1


def test_the_highest_plugin():
    words = "--config minisat --plugin highest.py --set decision.name=highest"
    run = solve(f"{words} -q", "p cnf 3 1\n1 2 3 0\n")
    assert answer(run.stdout) == ("s SATISFIABLE", [1, -2, -3])
    assert solve(f"unsat.cnf {words} --proof out.drat --verify").exit_code == 20
    assert verify(UNSAT, "out.drat", checker="builtin", forward=True)


@pytest.mark.parametrize("preprocessor", ["pure-literals", "subsumption"])
def test_a_config_file(preprocessor):
    Path("mine.toml").write_text(MINE.replace("subsumption", preprocessor))
    run = solve("unsat.cnf --config mine.toml --plugin highest.py --proof out.drat --verify")
    assert run.exit_code == 20, run.stderr
    assert "c config mine.toml, seed 7" in run.stdout
    assert f"preprocess: {preprocessor}" in run.stdout


@pytest.mark.parametrize(("name", "kind"), [("binary", "drat"), ("text", "drat"), ("lrat", "lrat")])
def test_proof_formats(name, kind):
    run = solve(f"unsat.cnf p --proof-format {name} --checker builtin -q")
    assert (run.exit_code, run.stdout) == (20, "c proof verified by builtin\ns UNSATISFIABLE\n")
    verdict = verify(UNSAT, "p", checker="builtin")
    assert (verdict.verified, verdict.kind) == (True, kind)
    assert (b"\0" in Path("p").read_bytes()) == (name == "binary")


@pytest.mark.skipif(not shutil.which("lrat-check"), reason="lrat-check is not on PATH")
def test_lrat_check_accepts_the_lrat():
    solve("unsat.cnf p --proof-format lrat")
    run = subprocess.run(["lrat-check", "unsat.cnf", "p"], capture_output=True, text=True)
    assert "c VERIFIED" in run.stdout


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="drat-trim is not on PATH")
@pytest.mark.parametrize("flags", ["--verify", "--verify --checker drat-trim"])
def test_drat_trim_judges(flags):
    assert "c proof verified by drat-trim\n" in solve(f"unsat.cnf {flags}").stdout


def test_without_drat_trim(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("SATKIT_DRAT_TRIM", raising=False)
    assert "c proof verified by builtin\n" in solve("unsat.cnf --verify").stdout
    run = solve("unsat.cnf --verify --checker drat-trim")
    assert (run.exit_code, run.stdout) == (1, "")
    assert "drat-trim is not on PATH" in run.stderr


@pytest.mark.parametrize("words", ["-", "/dev/stdout", "out --proof-format lrat", "- --json"])
def test_a_proof_on_standard_output_stays_alone(words):
    plugin = "--plugin chatty.py --set observer+=chatty"
    with open("out", "wb") as out:
        run = solve_apart(f"unsat.cnf {words} --checker builtin {plugin}", stdout=out)
    assert run.returncode == 20
    assert b"UNSAT" in run.stderr
    options = {"proof_format": "lrat"} if "lrat" in words else {}
    assert Path("out").read_bytes() == satkit.solve(UNSAT, proof=True, **options).proof


def test_what_plugins_print_becomes_comments():
    run = solve_apart("unsat.cnf -q --plugin chatty.py --set observer+=chatty", encoding="utf-8")
    assert run.stdout.splitlines() == [
        *("c s loading", "c a comment", "c cat", "c", "c s SATISFIABLE", "c v 1 0"),
        *("c bytes \ufffd", "c s unfinished", "s UNSATISFIABLE"),
    ]
    assert run.stderr == "s raw\ns at exit\n"


def test_with_json_what_plugins_print_goes_to_standard_error():
    run = solve_apart("unsat.cnf --json --plugin chatty.py --set observer+=chatty")
    assert json.loads(run.stdout)["status"] == "UNSAT"
    assert b"s loading\n" in run.stderr


def test_a_strange_file_name_stays_a_comment():
    name = os.fsdecode(b"a\ns UNKNOWN \xff.toml")
    Path(name).write_text("seed = 1")
    run = CliRunner().invoke(main, ["solve", "unsat.cnf", "--config", name])
    assert answer(run.stdout) == ("s UNSATISFIABLE", [])


@pytest.mark.parametrize(
    "words",
    ["p --proof q", "p q", "--proof-format text", "--time-limit 0", "--seed -1", "-q --verbose"],
)
def test_usage_errors(words):
    run = solve(f"sat.cnf {words}")
    assert (run.exit_code, run.stdout) == (2, "")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("absent.cnf", "absent.cnf: cannot read it"),
        ("highest.py", "highest.py:"),
        ("sat.cnf --assume 0", "assumptions"),
        ("sat.cnf --config minisa", "minisat"),
        ("sat.cnf --plugin absent.py", "absent.py"),
        ("unsat.cnf absent/p", "the folder absent does not exist"),
        ("unsat.cnf unsat.cnf", "overwrite an input"),
        ("unsat.cnf sat.cnf", "overwrite a CNF"),
        ("unsat.cnf mine.toml", "overwrite a config"),
        ("unsat.cnf highest.py --plugin highest.py", "overwrite a Python file"),
        ("unsat.cnf config --config config", "overwrite an input"),
        ("unsat.cnf plugin --plugin plugin", "overwrite an input"),
    ],
)
def test_an_error_takes_one_line_and_destroys_nothing(words, cause):
    Path("config").write_text("seed = 1")
    Path("plugin").write_text(HIGHEST)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = solve(f"{words} -q")
    assert (run.exit_code, run.stdout) == (1, "")
    (message,) = run.stderr.splitlines()
    assert message.startswith("satkit: error: ")
    assert cause in message
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_plugins_exception_names_its_line():
    Path("bad.py").write_text(HIGHEST.replace("self.state\n", "1 / 0\n"))
    run = solve("unsat.cnf -q --plugin bad.py --set decision.name=highest")
    assert (run.exit_code, run.stdout) == (1, "")
    for part in ["ZeroDivisionError", "decision plugin 'highest', in pick()", "bad.py:6"]:
        assert part in run.stderr
