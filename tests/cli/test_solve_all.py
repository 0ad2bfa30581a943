import json
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from satkit.cli.main import main
from tests.checks import (
    all_models,
    check_model,
    dimacs,
    pigeonhole,
    random_ksat,
    refuted_by_search,
    with_units,
)

FEW = random_ksat(12, 30)
COUNTLESS = [[1, 60]]


def solve(clauses, words):
    return CliRunner().invoke(main, f"solve {words}", dimacs(clauses), catch_exceptions=False)


def listed(output):
    """The one `s` line, the models, and the closing comment."""
    status, *lines = [line for line in output.splitlines() if not line.startswith("c ")]
    assert all(line.startswith("v ") for line in lines)
    models = [[]]
    for word in (word for line in lines for word in line.split()[1:]):
        if word == "0":
            models.append([])
        else:
            models[-1].append(int(word))
    assert models.pop() == []
    return status, models, output.splitlines()[-1]


@pytest.mark.parametrize("assumed", [[], [3], [-3, 7]])
@pytest.mark.parametrize("over", [[], [9, 2, 5]])
def test_each_model_is_listed_once(assumed, over):
    expected = all_models(with_units(FEW, assumed))
    expected = sorted(map(list, {tuple(m[v - 1] for v in over or range(1, 13)) for m in expected}))
    assert len(expected) > 1
    words = " ".join(["--all", *(f"--assume {a}" for a in assumed), *(f"--over {v}" for v in over)])
    run = solve(FEW, words)
    status, models, last = listed(run.stdout)
    assert (run.exit_code, status, sorted(models)) == (10, "s SATISFIABLE", expected)
    assert last == f"c {len(expected)} models; the list is complete"
    found = json.loads(solve(FEW, f"{words} --json").stdout)
    assert (found["status"], sorted(found["models"]), found["complete"]) == ("SAT", expected, True)
    assert found["model"] == found["models"][0]


def test_the_empty_formula_has_one_model():
    assert solve([], "--all -q").stdout == "s SATISFIABLE\nv 0\nc 1 model; the list is complete\n"


def test_no_model():
    run = solve(pigeonhole(4), "--all -q")
    assert run.exit_code == 20
    assert run.stdout == "s UNSATISFIABLE\nc 0 models; the list is complete\n"
    found = json.loads(solve([[1], [2, 3]], "--all --json --assume 2 --assume -1").stdout)
    assert (found["status"], found["core"], found["models"]) == ("UNSAT", [-1], [])


def test_a_limit_before_the_first_model():
    run = solve(refuted_by_search(90), "--all --conflict-limit 2")
    last = "c 0 models; the list is INCOMPLETE: stopped by the conflict limit"
    assert (run.exit_code, *listed(run.stdout)) == (0, "s UNKNOWN", [], last)


def test_a_limit_in_the_list():
    clauses = pigeonhole(7, 7)
    run = solve(clauses, "--all --json --conflict-limit 50 --config minisat")
    found = json.loads(run.stdout)
    assert (run.exit_code, found["status"], found["complete"]) == (10, "SAT", False)
    assert 0 < len(found["models"]) < 5040
    for model in found["models"]:
        check_model(clauses, model)


def test_models_are_streamed_until_a_signal(tmp_path):
    (tmp_path / "f.cnf").write_text(dimacs(COUNTLESS))
    command = [sys.executable, "-m", "satkit", "solve", "--all", "-q", tmp_path / "f.cnf"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        first = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        status, models, last = listed(first + process.stdout.read())
    assert (process.returncode, status) == (10, "s SATISFIABLE")
    assert last.startswith(f"c {len(models)} model")
    assert last.endswith("the list is INCOMPLETE: stopped by a signal")
    assert {len(model) for model in models} == {60}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--over 1", "--over needs --all"),
        ("--projected", "--projected needs --all"),
        ("--model-limit 1", "--model-limit needs --all"),
        ("--all --over 1 --projected", "exclude each other"),
        ("--all --over 5-2", "a range such as"),
        ("--all --over -1", "--over"),
        ("--all --proof -", "no proof"),
        ("--all --proof-format text", "no proof"),
        ("--all --config sat --config unsat --jobs 1", "cannot race"),
        ("--over 1 --algorithm dpll", "--over is for cdcl"),
        ("--all --verify", "no proof"),
        ("--all --checker builtin", "no proof"),
    ],
)
def test_refusals(words, message):
    run = solve(FEW, words)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_over_takes_lists_and_ranges():
    found = json.loads(solve(FEW, "--all --json --over 9,2-4 --over 3-5").stdout)["models"]
    expected = {tuple(model[v - 1] for v in (9, 2, 3, 4, 5)) for model in all_models(FEW)}
    assert sorted(found) == sorted(map(list, expected))
    run = solve(FEW, f"--all --over 1-{10**17}")
    assert run.exit_code == 1 and "the variables are 1 to 12" in run.stderr


def test_the_model_limit():
    run = solve(COUNTLESS, "--all -q --model-limit 3")
    status, models, last = listed(run.stdout)
    assert (run.exit_code, status, len({*map(tuple, models)})) == (10, "s SATISFIABLE", 3)
    assert last == "c 3 models; the list is INCOMPLETE: stopped by the model limit"
    for model in models:
        check_model(COUNTLESS, model)
    for limit, number, complete in (2, 2, False), (4, 3, True):
        found = json.loads(solve([[1, 2]], f"--all --json --model-limit {limit}").stdout)
        assert (len(found["models"]), found["complete"]) == (number, complete)


def solve_with(comments, words):
    text = f"c a title\n{comments}\np cnf 3 2\n1 0\n2 3 0\n"
    return CliRunner().invoke(main, f"solve -q {words}", text, catch_exceptions=False)


@pytest.mark.parametrize("tag", ["c ind", "c p show"])
def test_a_projection_that_is_not_followed_is_named(tag):
    run = solve_with(f"{tag} 1 0", "--all")
    assert len(listed(run.stdout)[1]) == 3
    assert f"<stdin>:2: the '{tag}' line is ignored; --projected follows it" in run.stderr
    for words in "", "--all --projected", "--all --over 2":
        assert solve_with(f"{tag} 1 0", words).stderr == ""


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        ("c ind 1 0", [[1]]),
        ("c ind 0", [[]]),
        ("c p show 2 0\r\nc ind 1 2", [[-2, 1], [2, 1]]),
        ("c ind is short for independent\n C  IND\t3 0", [[-3], [3]]),
    ],
)
def test_a_projection_is_followed(comments, expected):
    assert sorted(listed(solve_with(comments, "--all --projected").stdout)[1]) == expected


def test_no_projection_to_follow():
    run = solve_with("c index 1 0", "--all --projected")
    assert len(listed(run.stdout)[1]) == 3 and "all variables count" in run.stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [("4 0", "has 3 variables"), ("-1 0", "'-1'"), ("1, 2 0", "'1,'"), ("1 0 2 0", "after the 0")],
)
def test_a_bad_projection_matters_only_if_it_is_followed(line, cause):
    run = solve_with(f"c ind {line}", "--all --projected")
    assert (run.exit_code, run.stdout) == (1, "")
    assert "<stdin>:2: the 'c ind' line" in run.stderr and cause in run.stderr
    assert solve_with(f"c ind {line}", "--all").exit_code == 10
