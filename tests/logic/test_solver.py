"""Formulas in an incremental solver."""

import itertools
import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satkit
from satkit import logic
from satkit.logic import Solver, all_of, at_most, encode, variables
from satkit.proofs import verify
from tests.logic.strategies import formulas

a, b, c, d = variables("a b c d")


def models_of(parts, names):
    values = itertools.product((False, True), repeat=len(names))
    assignments = (dict(zip(names, each, strict=True)) for each in values)
    return [each for each in assignments if all(part.evaluate(each) for part in parts)]


@settings(max_examples=20)
@given(st.lists(st.tuples(st.sampled_from(["fact", "rule", "assume"]), formulas()), max_size=5))
def test_every_answer_agrees_with_the_truth_table(steps):
    solver, facts, rules = Solver(), [], {}
    for number, (kind, (formula, _)) in enumerate(steps):
        assumed = [formula] * (kind == "assume")
        if kind == "fact":
            facts.append(formula)
            solver.add(formula)
        elif kind == "rule":
            rules[str(number)] = formula
            solver.add(formula, str(number))
        result = solver.solve(assumed)
        expected = models_of([*facts, *rules.values(), *assumed], solver.names)
        assert result.model in expected if expected else not result
        for over in solver.names, solver.names[:1]:
            listed = [tuple(each.values()) for each in solver.models(over, assumptions=assumed)]
            assert sorted(listed) == sorted({tuple(map(each.get, over)) for each in expected})
        obstacle = solver.why_not(*assumed)
        assert (obstacle is None) == bool(expected)
        if obstacle is not None:
            assert verify(encode(obstacle.refuted).clauses, obstacle.proof)
            for spared in [None, *obstacle.rules]:
                others = [rules[name] for name in obstacle.rules if name != spared]
                assert bool(models_of([*facts, *others, *assumed], solver.names)) == bool(spared)


def test_why_not_names_the_rules_that_matter():
    solver = Solver()
    solver.add("a -> b", "first")
    solver.add(c | d, "beside the point")
    solver.add(b >> ~c, "second")
    assert solver.why_not(a & c).rules == ["first", "second"]
    assert solver.why_not(a) is None and solver.why_not() is None
    assert solver.solve([d, a, c]).core == [a, c]


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda solver: solver.add(b, "rule"), "already"),
        (lambda solver: solver.add(a, b), "one formula a call"),
        (lambda solver: solver.models(["z"]), "no formula so far"),
        (lambda solver: solver.models([a & b]), "variables or their names"),
    ],
)
def test_a_slip_is_named(slip, message):
    solver = Solver()
    solver.add(a, "rule")
    with pytest.raises(satkit.InputError, match=message):
        slip(solver)


def test_a_model_takes_names_variables_and_formulas():
    model = satkit.solve(a & ~b).model
    assert model == {"a": True, "b": False} == pickle.loads(pickle.dumps(model))
    assert (model["a"], model[a], model[b], model[a & b], model.get(a)) == (1, 1, 0, 0, 1)
    assert a in model and c not in model and model.get(c) is None
    with pytest.raises(KeyError):
        model[c]


def test_two_encodings_in_one_solver_draw_a_warning():
    solver = satkit.Solver()
    solver.add_clauses(encode(a).clauses)
    with pytest.warns(satkit.InputWarning, match="satkit.logic.Solver"):
        solver.add_clauses(encode(~b).clauses)
    with pytest.raises(satkit.InputError, match=r"satkit\.logic\.Solver"):
        solver.add_clauses(a & b)


def test_no_repr_is_long():
    many = variables([f"variable {number}" for number in range(3000)])
    big, solver = at_most(1, many), Solver()
    for number, each in enumerate(many[:40]):
        solver.add(~each, f"rule {number}")
    things = [big, encode(big), encode(big).clauses, satkit.solve(big), satkit.solve(big).model]
    things += [satkit.solve(big, assumptions=[all_of(many)]), logic.entails(big, many[0])]
    things += [logic.classify(big), solver, solver.why_not(logic.any_of(many[:40]))]
    assert max(len(repr(each)) for each in things) < 800


@pytest.mark.no_sanitizers
def test_a_type_checker_knows_the_model(tmp_path):
    (tmp_path / "use.py").write_text(
        "import satkit\nfrom satkit import logic\n"
        "reveal_type(satkit.solve([[1]]).model)\nreveal_type(satkit.Solver().solve().model)\n"
        "reveal_type(satkit.solve(logic.var('a')).model)\n"
    )
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(tmp_path / "use.py")]
    lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    assert ["list[int] | None" in line for line in lines[:3]] == [True, True, False]
    assert "Model | None" in lines[2]


def test_a_wish_with_an_unknown_name_is_refused_and_changes_nothing():
    solver = Solver()
    solver.add("rain | wet")
    with pytest.raises(
        satkit.InputError, match="why_not: no formula so far has the variable 'rian'"
    ):
        solver.why_not("rian")
    assert solver.names == ["rain", "wet"]
