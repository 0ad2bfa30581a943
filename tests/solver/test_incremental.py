"""The calls of `Solver`, one by one. test_histories.py mixes them."""

import io
import itertools
from array import array

import numpy
import pytest

import satkit
from tests.checks import all_models, check_model, pigeonhole, random_ksat, refuted_by_search
from tests.solver.helpers import SAT, UNKNOWN, UNSAT, Extender, restless, solver_of

CHAIN = [[-1, 2], [-2, 3], [-3, 4]]


@pytest.mark.parametrize(
    "clauses",
    [
        ((1, -2), {2}),
        (iter(clause) for clause in [[1, -2], [2]]),
        [numpy.array([1, -2]), [numpy.int8(2)]],
        array("i", [1, -2, 0, 2, 0]),
        numpy.array([1, -2, 0, 2, 0], dtype=numpy.int64),
        numpy.array([[1, -2], [2, 2]], dtype=numpy.int16),
        io.BytesIO(b"p cnf 2 2\n1 -2 0\n2 0\n"),
    ],
)
def test_clauses_come_in_many_shapes(clauses):
    """Tuples, sets, iterators and NumPy integers will do, and arrays load in bulk."""
    solver = solver_of(clauses)
    assert (solver.num_clauses, solver.solve().model) == (2, [1, 2])


@pytest.mark.parametrize("wrong", [0, True, 1.0, "1", None, 2**31, 10**8])
def test_a_wrong_literal_is_refused_at_once_and_changes_nothing(wrong):
    """So is a variable so high that its tables would exhaust the memory."""
    solver = solver_of(CHAIN)
    calls = {
        "clause 2": lambda: solver.add_clauses([[-1], [9, wrong]]),
        "the clause": lambda: solver.add_clause([9, wrong]),
        "the assumptions": lambda: solver.solve([9, wrong], constraint=[8]),
        "the constraint": lambda: solver.solve([8], constraint=[9, wrong]),
        "the phases": lambda: solver.set_phases([9, wrong]),
        "the variables": lambda: solver.freeze([9, wrong]),
        "over": lambda: solver.models([9, wrong], assumptions=[8]),
    }
    for place, call in calls.items():
        with pytest.raises(satkit.InputError, match=f"^{place}"):
            call()
    assert (solver.num_vars, solver.num_clauses) == (4, 3)
    assert solver.solve([1]).model == [1, 2, 3, 4]


def test_a_model_covers_every_variable_that_was_declared(tmp_path):
    """Also the unused ones at the end of a file's header, and fresh ones."""
    (tmp_path / "f.cnf").write_text("p cnf 5 1\n1 0\n")
    solver = solver_of(tmp_path / "f.cnf")
    assert len(solver.solve().model) == 5
    assert solver.new_var() == 6
    assert len(solver.solve().model) == 6


def test_a_generator_of_clauses_may_ask_for_variables():
    solver = satkit.Solver()
    solver.add_clauses([-solver.new_var()] for _ in range(3))
    assert solver.solve().model == [-1, -2, -3]


def test_a_core_holds_assumptions_as_they_were_passed():
    """With their signs and in their order; it is empty, not None, if none is to blame."""
    solver = solver_of(CHAIN)
    assert solver.solve([5, -4, -6, 1, -4]).core == [-4, 1]
    assert solver.solve([7, -7]).core == [7, -7]
    solver.add_clauses([[1], [-4]])
    assert solver.solve().core == solver.solve([5]).core == []


def test_a_limited_call_has_a_core_too():
    assert solver_of(CHAIN).solve([1, -3], conflict_limit=10, time_limit=10).core == [1, -3]


def test_a_constraint_holds_for_one_call():
    solver = solver_of(CHAIN)
    assert solver.solve([1, 5], constraint=[-3, -4]).core == [1]
    assert solver.solve([2], constraint=[-3, -1, -4]).model[:4] == [-1, 2, 3, 4]
    assert solver.solve(constraint=[]).core == []
    assert solver.solve([1])
    assert solver.num_clauses == 3


@pytest.mark.parametrize("preset", ["default", "minisat", "plain", "dlis-no-restarts"])
@pytest.mark.parametrize(
    "limit", [{"time_limit": 0.01}, {"conflict_limit": 50}, {"propagation_limit": 500}]
)
def test_each_limit_gives_unknown_in_every_config(preset, limit):
    solver = solver_of([[-1, -13], *refuted_by_search(190)], preset)
    assert solver.solve(**limit).status is solver.solve(**limit).status is UNKNOWN
    if "conflict_limit" in limit:
        assert solver.stats.conflicts == 100
    assert solver.solve([1, 13]).core == [1, 13]


def test_no_time_means_unknown_however_easy_the_formula():
    solver = solver_of(CHAIN)
    assert {solver.solve(time_limit=0).status for _ in range(40)} == {UNKNOWN}
    assert solver.solve(conflict_limit=10**30, time_limit=float("inf"))


def test_an_interrupt_before_a_call_stops_that_one_only():
    solver = solver_of(CHAIN)
    for _ in range(40):
        solver.interrupt()
        assert [solver.solve().status, solver.solve().status] == [UNKNOWN, SAT]
    solver.interrupt()
    solver.clear_interrupt()
    assert solver.solve()


def test_what_was_learned_carries_over():
    solver = solver_of([[*clause, -100] for clause in refuted_by_search(50)])
    first = solver.solve([100]).stats
    assert first.conflicts > 100
    assert solver.solve([100]).stats.conflicts == first.conflicts


def test_a_formula_that_grows_is_not_extended_and_so_never_starts_afresh():
    setups = []

    class Counter(satkit.Observer):
        def setup(self):
            setups.append(self)

    solver = solver_of([[1, 2]], restless([Extender], "between", observer=Counter))
    assert solver.solve()
    solver.add_clauses([[*clause, -100] for clause in pigeonhole(4)])
    assert solver.solve([100]).stats.simplifications
    assert solver.solve([101])
    assert len(setups) == 1


def test_a_call_does_no_work_for_what_it_shares_with_the_last():
    """The cost of a small call does not grow with the formula."""
    solver = solver_of([[-v, v + 1] for v in range(1, 10_000)] + [[-20_000, -20_001]])
    before = solver.solve([1, 20_000, 20_001]).stats
    for _ in range(50):
        assert solver.solve([1, 20_001, 20_000]).status is UNSAT
        assert solver.solve([1, 20_000, 20_001]).status is UNSAT
    assert solver.stats.propagations - before.propagations < 1000
    assert solver.stats.simplify_ticks == before.simplify_ticks


@pytest.mark.parametrize("config", ["default", "minisat", restless()])
def test_user_phases_beat_the_phase_plugin_and_the_preprocessors(config):
    """Only clauses, assumptions and a propagator's decisions come before them."""
    clauses = random_ksat(12, 25)
    solver = solver_of(clauses, config)
    for model in all_models(clauses)[::7]:
        solver.set_phases(model)
        assert solver.solve().model == model
    solver.set_phases([13, 14])
    assert solver.solve([-13]).model[12:] == [-13, 14]


def test_phases_can_be_cleared():
    solver = satkit.Solver({"phase": {"name": "fixed"}, "preprocess": []})
    solver.freeze([3])
    usual = solver.solve().model
    solver.set_phases([-literal for literal in usual])
    solver.clear_phases([2])
    assert solver.solve().model == [-usual[0], usual[1], -usual[2]]
    solver.clear_phases()
    assert solver.solve().model == usual


def test_frozen_variables_are_not_eliminated():
    solver = solver_of(CHAIN, restless(["dp-elimination"]))
    solver.freeze([1, 4])
    assert solver.solve().stats.eliminated == 2
    solver.unfreeze([1, 4])
    solver.add_clauses([[5, 6]] * 10)
    assert solver.solve().stats.eliminated == 6


def test_an_eliminated_variable_comes_back_unasked():
    solver = solver_of(CHAIN, restless(["dp-elimination"]))
    assert solver.solve().stats.eliminated == 4
    assert solver.solve([1, -4]).core == [1, -4]
    solver.add_clause([2])
    assert solver.solve().model[1:] == [2, 3, 4]


def test_propagate_sees_through_preprocessing():
    solver = solver_of([*CHAIN, [5]], restless())
    assert solver.solve().stats.eliminated == 4
    assert solver.propagate() == [5]
    assert solver.propagate([2, 6]) == [5, 2, 3, 4, 6]
    assert solver.propagate([1, -4]) is None


def test_enumerating_leaves_the_solver_as_it_was():
    clauses = random_ksat(12, 30)
    solver = solver_of(clauses, restless())
    for _ in range(2):
        assert sorted(solver.models()) == sorted(all_models(clauses))
    assert solver.num_clauses == 30
    check_model(clauses, solver.solve().model)


def test_enumerating_leaves_no_variable_frozen():
    solver = solver_of(CHAIN, restless(["dp-elimination"]))
    next(solver.models())
    solver.add_clauses([[5, 6]] * 10)
    assert solver.solve().stats.eliminated == 6


def test_models_are_found_as_they_are_asked_for():
    solver = solver_of([range(1, 201)])
    assert len(set(map(tuple, itertools.islice(solver.models(), 50)))) == 50


def test_projections():
    solver = solver_of(CHAIN)
    assert sorted(solver.models([4, 1, 4])) == [[-4, -1], [4, -1], [4, 1]]
    assert list(solver.models([4], assumptions=[2])) == [[4]]
    assert list(solver.models([])) == [[]]
    assert list(solver.models([], assumptions=[1, -2])) == []
    with pytest.raises(satkit.InputError, match="not literals such as -1"):
        solver.models([-1])


def test_two_enumerations_take_turns():
    clauses = random_ksat(8, 15)
    solver = solver_of(clauses, restless())
    pairs = list(itertools.zip_longest(solver.models(), solver.models([8, 1])))
    assert sorted(whole for whole, _ in pairs) == sorted(all_models(clauses))
    parts = {(model[7], model[0]) for model in all_models(clauses)}
    assert sorted(tuple(part) for _, part in pairs if part) == sorted(parts)


def test_a_stopped_enumeration_says_so_and_can_go_on():
    solver = solver_of(CHAIN)
    models = solver.models()
    first = next(models)
    solver.interrupt()
    with pytest.raises(satkit.UnfinishedError):
        next(models)
    assert sorted([first, *models]) == sorted(all_models(CHAIN))
    for limit in {"time_limit": 0.01}, {"propagation_limit": 1000}:
        with pytest.raises(satkit.UnfinishedError, match="may be more models"):
            list(solver_of([range(1, 100)]).models(**limit))


def test_a_minimal_core():
    solver = solver_of([[-1, -2, -3], [-2, -3, 4], [-2, -3, -4]], {"preprocess": []})
    assert solver.solve([1, 2, 3]).core == [1, 2, 3]
    assert solver.minimal_core() == solver.minimal_core([3, 5, 1, 2])[::-1] == [2, 3]
    assert solver.minimal_core([1, 2]) is None
    with pytest.raises(satkit.InputError, match="give the assumptions"):
        solver.minimal_core()
    assert not solver.solve([1, 5], constraint=[-5])
    assert solver.minimal_core() == [5]


def test_a_stopped_minimisation_gives_the_core_so_far():
    solver = solver_of([[-200, -201], *([*clause, -200] for clause in refuted_by_search(190))])
    with pytest.raises(satkit.UnfinishedError) as stop:
        solver.minimal_core([202, 200, 201], conflict_limit=20)
    assert stop.value.core == [200, 201]


class Vandal(satkit.Preprocessor):
    def simplify(self, editor):
        for clause in editor.clauses():
            if sorted(editor.literals(clause)) == [1, 2]:
                editor.delete(clause)


@pytest.mark.parametrize("first_call", [[1], [2], None])
def test_a_wrong_model_is_withheld_in_any_call(first_call):
    solver = solver_of([[3, 4], [1, 2]], {"preprocess": Vandal, "search": {"check_edits": "none"}})
    assert first_call is None or solver.solve(first_call)
    for _ in range(2):
        with pytest.raises(satkit.VerificationError, match="clause 2 of the input"):
            solver.solve([-1, -2])
    assert solver.solve([-1, 2])
