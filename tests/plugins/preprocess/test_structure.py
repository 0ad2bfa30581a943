"""The preprocessors that work on gates and grids, and those that look for a model."""

import itertools
import random

import pytest

import satkit
from tests.checks import pigeonhole, random_ksat, solve_checked
from tests.plugins.preprocess.structured import circuit, gate, restless


def before_the_search(clauses, *names, **limits):
    entries = [{"name": name, "when": "before", "effort": 10.0} for name in names]
    return solve_checked(clauses, restless(entries, "all"), **limits)


def twin_miter(kind, arity, depth=30):
    """Two copies of one chain of gates, the second behind buffers, whose ends must differ."""
    inputs, fresh = range(1, depth * arity + 1), itertools.count(depth * arity + 1)
    buffers = [next(fresh) for _ in inputs]
    clauses = [c for a, b in zip(inputs, buffers, strict=True) for c in gate("and", b, [a])]
    ends = []
    for side in (inputs, buffers):
        unread = iter(side)
        end = next(unread)
        for _ in range(depth):
            operands, end = [-end, *itertools.islice(unread, arity - 1)], next(fresh)
            clauses += gate(kind, end, operands)
        ends.append(end)
    return [*clauses, ends, [-end for end in ends]]


def parity_miter(length=30):
    """One parity by XOR gates, and the same by AND gates alone, which must differ."""
    fresh, clauses = itertools.count(length + 1), []
    plain = rebuilt = 1
    for operand in range(2, length + 1):
        xor, both, neither, mixed = itertools.islice(fresh, 4)
        clauses += gate("xor", xor, [plain, operand])
        clauses += gate("and", both, [rebuilt, operand])
        clauses += gate("and", neither, [-rebuilt, -operand])
        clauses += gate("and", mixed, [-both, -neither])
        plain, rebuilt = xor, mixed
    return [*clauses, [plain, rebuilt], [-plain, -rebuilt]]


@pytest.mark.parametrize(
    ("kind", "arity"), [("and", 2), ("and", 4), ("xor", 2), ("xor", 3), ("ite", 3)]
)
def test_congruence_collapses_a_miter_of_twins(kind, arity):
    miter = twin_miter(kind, arity)
    assert before_the_search(miter, "equivalences").stats.conflicts > 0
    result = before_the_search(miter, "congruence", "equivalences")
    assert (result.status, result.stats.conflicts) == (satkit.Status.UNSAT, 0)


def test_sweeping_collapses_a_miter_that_congruence_cannot():
    miter = parity_miter()
    assert before_the_search(miter, "congruence", "equivalences").stats.conflicts > 100
    result = before_the_search(miter, "sweeping", "equivalences")
    assert result.status is satkit.Status.UNSAT
    assert (
        result.stats.conflicts <= 4
    )  # Only the last pair, which the miter ties together, is left.


@pytest.mark.parametrize("seed", range(10))
def test_sweeping_works_among_eliminated_variables(seed):
    result = before_the_search(circuit(20, 150, 30, seed), "equivalences", "sweeping")
    assert result.stats.eliminated > 0 or result.status is satkit.Status.UNSAT


def test_added_variables_shorten_a_shuffled_pigeonhole_proof():
    generator = random.Random(1)
    names = generator.sample(range(1, 91), 90)
    clauses = [[names[abs(x) - 1] * (1 if x > 0 else -1) for x in c] for c in pigeonhole(9)]
    generator.shuffle(clauses)
    plain = solve_checked(clauses, {"preprocess": []}, conflict_limit=20_000)
    factored = solve_checked(clauses, {"preprocess": ["variable-addition"]}, conflict_limit=20_000)
    assert (plain.status, factored.status) == (satkit.Status.UNKNOWN, satkit.Status.UNSAT)


def test_added_variables_are_not_in_the_model():
    result = before_the_search(pigeonhole(8, pigeons=8), "variable-addition")
    assert len(result.model) == 64


def test_lucky_phases_run_through_a_circuit():
    clauses = circuit(50, 2000, 0, seed=3)
    backwards = {"extends": "default", "preprocess": []}
    assert solve_checked(clauses, backwards).stats.conflicts > 0
    assert solve_checked(clauses, backwards | {"preprocess": ["lucky"]}).stats.conflicts == 0


def test_local_search_finds_the_model_of_a_random_formula():
    clauses = random_ksat(600, 2300, seed=1)
    assert before_the_search(clauses, "lucky", conflict_limit=1).status is satkit.Status.UNKNOWN
    assert before_the_search(clauses, "walk", conflict_limit=1).status is satkit.Status.SAT
