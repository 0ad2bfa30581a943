import json
import lzma
import os
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from itertools import combinations
from pathlib import Path

import pytest
from click.testing import CliRunner

from satkit.cli.main import main
from satkit.formats.dimacs import as_cnf, write_dimacs

EXAMPLES = Path(__file__).parents[2] / "examples"
MODEL = "echo s SATISFIABLE; echo v -1 -2 -3 4 5 0"
PLUGIN = """
import satkit

class Lowest(satkit.Decision):
    "Leave the choice to the kernel."
    def pick(self):
        {body}

@satkit.hookimpl
def satkit_decision():
    return {{"lowest": Lowest}}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set").mkdir()
    shutil.copy(EXAMPLES / "sat.cnf", "set")
    Path("set/unsat.cnf.xz").write_bytes(lzma.compress((EXAMPLES / "unsat.cnf").read_bytes()))


def script(name, body, arguments="{}"):
    Path(f"{name}.sh").write_text(body)
    return f"--external={name}=sh {name}.sh {arguments}"


def bench(*arguments):
    return CliRunner().invoke(main, ["bench", "-o", "r.jsonl", *arguments], catch_exceptions=False)


def records():
    return [json.loads(line) for line in Path("r.jsonl").read_text().splitlines()]


def test_configs_are_run_checked_and_recorded():
    Path("mine.toml").write_text('extends = "minisat"\n')
    flags = "--config default --config mine.toml --checker builtin --jobs 2 --seed 7 --set seed=3"
    done = bench("set", *flags.split())
    assert done.exit_code == 0, done.output
    assert {(r["solver"]["name"], r["outcome"], r["checked_by"]) for r in records()} == {
        (name, *result)
        for name in ("default", "mine")
        for result in [("SAT", "model"), ("UNSAT", "builtin")]
    }
    record = next(r for r in records() if (r["outcome"], r["solver"]["name"]) == ("UNSAT", "mine"))
    assert (record["format"], record["version"], record["seed"]) == ("satkit-run", 1, 7)
    assert record["instance"]["features"]["clauses"] == 22
    assert tomllib.loads(record["solver"]["config"])["seed"] == 3
    assert record["stats"]["conflicts"] > 0
    assert min(record["cpu_time"], record["peak_memory"], record["machine"]["cores"]) > 0
    assert done.stdout.count("2/2") == 2


def test_a_plugin_is_run_and_run_again_once_edited():
    Path("minimal.toml").write_text('extends = "minisat"\n[decision]\nname = "lowest"\n')
    for body in ("raise KeyError('oops')", "print('noise'); return 0"):
        Path("p.py").write_text(PLUGIN.format(body=body))
        command = "bench set/unsat.cnf.xz --plugin p.py --config minimal.toml -o r.jsonl"
        subprocess.run([sys.executable, "-m", "satkit", *command.split()], check=True)
    crashed, solved = records()
    assert (crashed["outcome"], solved["outcome"]) == ("crash", "UNSAT")
    assert "oops" in crashed["detail"]


@pytest.mark.no_sanitizers  # There, starting Python can take the whole limit.
def test_satkit_keeps_its_statistics_at_a_timeout():
    holes = range(1, 15)
    clauses = [[14 * pigeon + hole for hole in holes] for pigeon in range(15)]
    clauses += [[-a, -b] for hole in zip(*clauses, strict=True) for a, b in combinations(hole, 2)]
    write_dimacs(as_cnf(clauses), "hard.cnf")
    bench("hard.cnf", "--config=minisat", "--time-limit=1.5")
    (record,) = records()
    assert record["outcome"] == "timeout"
    assert record["stats"]["conflicts"] > 0


@pytest.mark.parametrize(
    ("body", "outcome", "checked_by"),
    [
        (f"{MODEL}; exit 10", "SAT", "model"),
        (MODEL, "SAT", "model"),
        ("echo SATISFIABLE; exit 10", "SAT", None),
        ("exit 10", "SAT", None),
        ("printf 'SAT\\n-1 -2 -3 4 5 0\\n' > $2; exit 10", "SAT", "model"),
        ("echo s SATISFIABLE; echo v 1 2 3 4 5 0; exit 10", "wrong", None),
        ("echo s SATISFIABLE; echo v 1 -1 -2 -3 4 5 0; exit 10", "wrong", None),
        ("echo s UNKNOWN", "timeout", None),
        (f"{MODEL}; exit 20", "crash", None),
        (f"{MODEL}; kill -9 $$", "crash", None),
        ("echo hello", "crash", None),
        ("echo std::bad_alloc >&2; exit 1", "memory", None),
    ],
)
def test_outcomes(body, outcome, checked_by):
    done = bench("set/sat.cnf", script("x", body, "{} {output}"))
    assert [(r["outcome"], r["checked_by"]) for r in records()] == [(outcome, checked_by)]
    assert done.exit_code == (outcome == "wrong")
    assert ("WRONG ANSWER: x on sat.cnf" in done.stderr) == (outcome == "wrong")


def test_a_timeout_costs_twice_the_limit():
    done = bench("set/sat.cnf", script("x", "while :; do :; done"), "--time-limit", "0.2")
    assert records()[0]["outcome"] == "timeout"
    assert done.stdout.split()[-3:] == ["0.400", "1.00", "0.400"]


@pytest.mark.parametrize("proof", ["echo 0", MODEL])
def test_a_false_proof_is_a_wrong_answer(proof):
    liar = script("liar", f"({proof}) > $2; exit 20", "{} {proof}")
    done = bench("set/sat.cnf", liar, "--checker", "builtin")
    assert (done.exit_code, records()[0]["outcome"]) == (1, "wrong")
    assert "its proof was refused" in done.stderr


def test_a_disagreement_is_reported_again_on_resuming():
    for _ in range(2):
        done = bench("set/sat.cnf", script("a", MODEL), script("b", "exit 20"))
        assert done.exit_code == 1
        assert "DISAGREEMENT: sat.cnf is SAT for a (checked) but UNSAT for b" in done.stderr
    assert len(records()) == 2


def test_a_solver_gets_a_plain_file_and_its_words_untouched():
    Path("set/unsat.cnf.xz").rename("set/$(touch x) {seed}.cnf.xz")
    spy = script("x", 'cp "$1" seen; echo "$2|$3" >> words; exit 20', "{} '$HOME {a}' s={seed}")
    assert bench("set/$(touch x) {seed}.cnf.xz", spy, "--seed=1", "--seed=2").exit_code == 0
    assert Path("seen").read_text() == (EXAMPLES / "unsat.cnf").read_text()
    assert Path("words").read_text() == "$HOME {a}|s=1\n$HOME {a}|s=2\n"
    assert not Path("x").exists()


def test_an_unreadable_file_does_not_stop_the_others():
    Path("set/bad.cnf").write_text("p cnf 1 1\n1 x 0\n")
    done = bench("set", script("x", "exit 10"))
    assert (done.exit_code, len(records())) == (1, 2)
    assert "error: bad.cnf:2:" in done.stderr and done.stderr.endswith("; 1 run left out\n")


def test_relaxed_reaches_the_reader_the_solver_and_the_checker():
    Path("short.cnf").write_text("p cnf 1 3\n1 0\n-1 0\n")
    assert "--relaxed" in bench("short.cnf").stderr
    assert bench("short.cnf", "--relaxed", "--checker=builtin").exit_code == 0
    assert [(r["outcome"], r["checked_by"]) for r in records()] == [("UNSAT", "builtin")]


def test_other_limits_are_run_anew_and_ranked_apart():
    solver = script("x", "exit 10")
    bench("set/sat.cnf", solver, "--time-limit=20")
    done = bench("set/sat.cnf", solver, "--time-limit=30")
    assert [r["limits"]["time"] for r in records()] == [20, 30]
    assert "1/1" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--external", "true {}"], "NAME=COMMAND"),
        (["--external", "x=true"], "put {} where"),
        (["--external", "x=true '{}"], "no closing quotation"),
        (["--external", "x=true {} | cat"], "no shell"),
        (["--external", "x=no-such-solver {}"], "no program 'no-such-solver'"),
        (["--external", "x=true {}", "--external", "x=false {}"], "two solvers are named 'x'"),
        (["--config", "minisatt"], "minisatt"),
        (["-o", "nowhere/r.jsonl"], "nowhere/r.jsonl: cannot write"),
        (["-o", "set/sat.cnf"], "not a result"),
        (["--checker", "drat-trim"], "SATKIT_DRAT_TRIM names missing"),
    ],
)
def test_mistakes_are_named_before_any_run(arguments, complaint, monkeypatch):
    monkeypatch.setenv("SATKIT_DRAT_TRIM", "missing")
    done = bench("set", *arguments)
    assert (done.exit_code, done.stdout) == (1, "")
    assert complaint in done.stderr
    assert not Path("r.jsonl").exists()


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT], ids=["killed", "interrupted"])
def test_a_stopped_benchmark_leaves_nothing_behind_and_resumes(number, tmp_path):
    hang = "if [ $2 = 2 ] && [ ! -e pid ]; then sleep 300 & echo $! > p; mv p pid; wait; fi"
    solver = script("x", f"{hang}; echo $2 >> finished; exit 10", "{} {seed}")
    arguments = ["set/sat.cnf", solver, "--seed=1", "--seed=2", "--seed=3"]
    Path("scratch").mkdir()
    with subprocess.Popen(
        [sys.executable, "-m", "satkit", "bench", "-o", "r.jsonl", *arguments],
        env={**os.environ, "TMPDIR": str(tmp_path / "scratch")},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: Path("pid").exists() and Path("r.jsonl").read_text().endswith("\n"))
        finally:
            os.killpg(process.pid, number)
    wait_until(lambda: is_gone(int(Path("pid").read_text())) and not os.listdir("scratch"))
    assert bench(*arguments).exit_code == 0
    assert [r["seed"] for r in records()] == [1, 2, 3]
    assert Path("finished").read_text() == "1\n2\n3\n"


@pytest.mark.no_sanitizers
@pytest.mark.parametrize(
    ("command", "checks"),
    [
        ("minisat {}", [None, None]),
        ("minisat {} {output}", ["model", None]),
        ("cadical --seed={seed} {} {proof}", ["model", "builtin"]),
        ("kissat {} {proof}", ["model", "builtin"]),
    ],
)
def test_real_solvers(command, checks):
    if not shutil.which(program := command.split()[0]):
        pytest.skip(f"{program} is not on PATH")
    assert bench("set", "--external", f"peer={command}", "--checker=builtin").exit_code == 0
    assert [r["outcome"] for r in records()] == ["SAT", "UNSAT"]
    assert [r["checked_by"] for r in records()] == checks


def test_a_module_beside_the_plugin_counts_as_part_of_it():
    Path("mine.py").write_text("import beside\n" + PLUGIN.format(body="return beside.CHOICE"))
    flags = "set/sat.cnf --config minisat --plugin mine.py --set decision=lowest -o r.jsonl"
    for text in ("CHOICE = 0", "CHOICE = 0 * 1", "CHOICE = 0 * 1"):
        Path("beside.py").write_text(text)
        subprocess.run([sys.executable, "-m", "satkit", "bench", *flags.split()], check=True)
    assert [list(r["solver"]["plugins"][0]["imports"]) for r in records()] == [["beside.py"]] * 2


def test_crashes_are_repeated_on_request():
    flaky = script("flaky", f"test -e mended || exit 3; {MODEL}")
    bench("set/sat.cnf", flaky)
    Path("mended").touch()
    assert "--retry-crashes" in bench("set/sat.cnf", flaky).stderr
    bench("set/sat.cnf", flaky, "--retry-crashes")
    assert [record["outcome"] for record in records()] == ["crash", "SAT"]


def test_a_plugin_that_no_config_names_gets_a_warning():
    Path("unused.py").write_text(PLUGIN.format(body="return 0").replace("lowest", "idle"))
    command = [sys.executable, "-m", "satkit", "bench", "set/sat.cnf", "--plugin", "unused.py"]
    assert b"no config names a plugin of" in subprocess.run(command, capture_output=True).stderr
