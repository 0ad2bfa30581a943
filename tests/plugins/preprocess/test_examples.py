"""The preprocessors in examples/."""

import shutil
from pathlib import Path
from runpy import run_path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satkit
from satkit.proofs import verify
from tests.checks import check_model, is_satisfiable, pigeonhole, solve_checked
from tests.plugins.preprocess.structured import camera, circuits, restless, searches

EXAMPLES = Path(__file__).parents[3] / "examples"
BothWays = run_path(str(EXAMPLES / "both_ways.py"))["BothWays"]
Factoring = run_path(str(EXAMPLES / "factoring.py"))["Factoring"]


def test_both_ways_finds_a_unit_that_no_literal_fails_for():
    shots = []
    clauses = [[-1, 2], [-1, 3], [-2, -3, 6], [1, 4], [1, 5], [-4, -5, 6]]
    assert solve_checked(clauses, restless([BothWays, camera(shots)], "third-party"))
    assert shots[0].units == [6]


def test_factoring_shrinks_an_at_most_one_and_hides_its_variables():
    shots, clauses = [], pigeonhole(7, 7)
    result = solve_checked(clauses, restless([Factoring, camera(shots)], "third-party", 10**8))
    assert len(result.model) == 49 < max(shots[0].free)
    assert len(shots[0].clauses) < len(clauses)


@pytest.mark.parametrize("checker", ["builtin", "drat-trim"])
@pytest.mark.parametrize("plugin", [BothWays, Factoring])
def test_their_proofs_are_accepted(plugin, checker):
    if checker == "drat-trim" and not shutil.which(checker):
        pytest.skip("drat-trim is not installed")
    shots, clauses = [], pigeonhole(6)
    clauses[0].append(-43)  # One pigeon needs a hole only if 43 holds, which it does both ways.
    clauses += [[-44, 45], [-44, 46], [-45, -46, 43], [44, 47], [44, 48], [-47, -48, 43]]
    entries = [camera(shots, "both"), plugin, camera(shots, "both"), "dp-elimination"]
    result = satkit.solve(clauses, restless(entries, "third-party", 10**8), proof=True)
    assert any(before != after for before, after in zip(shots[::2], shots[1::2], strict=False))
    for forward in True, False:
        verdict = verify(clauses, result.proof, checker=checker, forward=forward)
        assert verdict, verdict.reason


@settings(max_examples=40)
@given(st.one_of(circuits, searches), st.sampled_from([BothWays, Factoring(min_shared=2)]))
def test_they_keep_the_answer(clauses, plugin):
    config = restless([plugin, "dp-elimination"], "third-party", 10**5)
    assert bool(solve_checked(clauses, config)) == is_satisfiable(clauses)


def test_factoring_in_a_solver_that_gets_new_variables():
    solver, clauses = satkit.Solver({"preprocess": [Factoring]}), pigeonhole(6, 6)
    solver.add_clauses(clauses)
    check_model(clauses, solver.solve().model)
    solver.add_clauses(pigeonhole(6))
    assert not solver.solve()
