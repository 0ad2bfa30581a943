"""Every built-in preprocessor, in any order and with any options, against enumeration."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satkit
from tests.checks import (
    check_model,
    count_vars,
    formulas,
    is_satisfiable,
    literals,
    solve_checked,
    with_units,
)
from tests.plugins.preprocess.structured import (
    ALL,
    camera,
    circuits,
    configs,
    entries,
    knotty,
    restless,
    searches,
)

# These must find work in the formulas below. Others may only set phases, or look for rarer things.
EDITING = ["pure-literals", "subsumption", "dp-elimination", "probing", "equivalences"]
EDITING += ["vivification", "blocked-clauses"]
any_formula = st.one_of(searches, circuits, formulas())
assumptions = st.one_of(st.just([]), st.lists(literals(10), max_size=3))


def check(clauses, config, assumed=()):
    result = solve_checked(clauses, config, assumed)
    assert bool(result) == is_satisfiable(clauses, assumed)
    assert result or not is_satisfiable(clauses, result.core)
    assert not result or len(result.model) == count_vars(with_units(clauses, assumed))
    return result


def changes_between_restarts(clauses, config, assumed=()):
    """Solve, and count the rounds between restarts that left another formula than they found."""
    shots = []
    watched = [camera(shots, "between"), *config["preprocess"], camera(shots, "between")]
    check(clauses, config | {"preprocess": watched}, assumed)
    return sum(before != after for before, after in zip(shots[::2], shots[1::2], strict=False))


@settings(max_examples=120)
@given(any_formula, configs, assumptions)
def test_any_list_gives_the_right_answer(clauses, config, assumed):
    check(clauses, config, assumed)


def test_inprocessing_changes_the_formula_and_not_the_answer():
    changed = Counter()

    @settings(max_examples=60)
    @given(searches, st.lists(entries(), min_size=3, max_size=6), st.sampled_from(["all", "none"]))
    def run(clauses, chosen, check_edits):
        between = [entry | {"when": "between"} for entry in chosen]
        changed[changes_between_restarts(clauses, restless(between, check_edits)) > 0] += 1

    run()
    assert changed[True] > changed[False]


@pytest.mark.parametrize("name", ALL)
def test_each_passes_the_audit_between_restarts(name):
    config = restless([{"name": name, "when": "between", "effort": 100.0}], "all")
    changes = sum(changes_between_restarts(knotty(seed), config) for seed in range(12))
    assert changes or name not in EDITING


@settings(max_examples=60)
@given(st.one_of(searches, circuits), configs, st.data())
def test_a_solver_takes_clauses_and_assumptions_on_any_variable(clauses, config, data):
    solver, given_so_far = satkit.Solver(config), []
    cuts = sorted(data.draw(st.lists(st.integers(0, len(clauses)), max_size=4)))
    for cut in [*cuts, len(clauses)]:
        more = clauses[len(given_so_far) : cut]
        given_so_far += more
        solver.add_clauses(more)
        for assumed in [*data.draw(st.lists(st.lists(literals(16), max_size=3), max_size=2)), []]:
            result = solver.solve(assumed)
            assert bool(result) == is_satisfiable(given_so_far, assumed)
            if result:
                check_model(with_units(given_so_far, assumed), result.model)
            else:
                assert not is_satisfiable(given_so_far, result.core)
