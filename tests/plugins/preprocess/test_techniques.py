"""What each built-in preprocessor does to formulas small enough to follow."""

import pytest

from tests.checks import is_satisfiable, pigeonhole, random_ksat, solve_checked
from tests.plugins.preprocess.structured import camera, gate, normal, restless, script


def simplified(clauses, *names, frozen=(), learned=(), **options):
    """The formula after these plugins have run once, audited, or None if it is refuted.

    The frozen literals are assumed. The learned clauses must be implied.
    """
    shots = []
    teacher = script(lambda editor, _: [editor.add(clause, learned=True) for clause in learned])
    entries = [{"name": name, "when": "before", **options} for name in names]
    config = restless([teacher, *entries, camera(shots)], "all")
    result = solve_checked(clauses, config, frozen)
    assert bool(result) == is_satisfiable(clauses, frozen)
    return shots[0] if shots else None


def test_units_alone_solve_a_formula():
    after = simplified([[3], [1, -2, -3], [-1, -2], [-1, -3], [-1, 2, -3], [1, 4]])
    assert (after.units, after.clauses) == ([-1, -2, 3, 4], [])


def test_pure_literals_leave_no_clause():
    after = simplified([[1, 2], [-1, 3], [3, 4], [2, -4, 5]], "pure-literals")
    assert (after.clauses, after.units) == ([], [])


def test_pure_literals_reach_a_fixed_point():
    core = [[1, 2], [-1, -2]]
    chain = [[1, 3], [-3, 4], [-4, 5], [-5, 6]]  # Each link is pure once the next has gone.
    assert simplified(core + chain, "pure-literals").clauses == normal(core)
    assert simplified(core + chain, "pure-literals", frozen=[6]).clauses == normal(core + chain)


def test_a_resolvent_subsumes_both_its_parents():
    clauses = [[-1, -2, -3], [-1, 2, -3]]
    assert simplified(clauses, "subsumption").clauses == [(-1, -3)]
    assert simplified(clauses, "dp-elimination", frozen=[-1, -3]).clauses == [(-1, -3)]
    assert simplified(clauses, "subsumption", strengthen=False).clauses == normal(clauses)


def test_subsumption_deletes_supersets_and_copies():
    clauses = [[1, 2, 3, 4], [2, 1], [1, 2], [1, 2, 5], [1, 3, 5]]
    assert simplified(clauses, "subsumption").clauses == [(1, 2), (1, 3, 5)]
    assert (1, 2, 3, 4) in simplified(clauses, "subsumption", max_size=3).clauses


def test_subsumption_reaches_learned_clauses():
    clauses, learned = [[1, 2], [3, 4], [-4, 5]], [[1, 2, 3], [-1, 2, 3, 5]]
    after = simplified(clauses, "subsumption", learned=learned)
    assert (after.clauses, after.learned) == (normal(clauses), [(2, 3, 5)])
    assert simplified(clauses, "subsumption", learned=learned, max_glue=2).learned == normal(
        learned
    )


def test_a_learned_clause_that_subsumes_an_original_takes_its_place():
    after = simplified([[1, 4], [-4, 2], [1, 2, 3]], "subsumption", learned=[[1, 2]])
    assert (after.clauses, after.learned) == (normal([[1, 4], [-4, 2], [1, 2]]), [])


@pytest.mark.parametrize(
    ("kind", "inputs"),
    [
        ("and", [2]),
        ("and", [2, -3]),
        ("and", [2, 3, 4]),
        ("xor", [2, 3]),
        ("xor", [2, 3, -4]),
        ("xor", [2, 3, 4, 5]),
        ("ite", [2, 3, 4]),
    ],
)
@pytest.mark.parametrize("output", [1, -1])
def test_a_gate_is_resolved_only_with_the_other_clauses(kind, inputs, output):
    definition = gate(kind, output, inputs)
    clauses = [*definition, [1, 6, 7], [-1, 8, 9]]
    options = {"frozen": range(2, 10), "bound": "none"}
    with_gates = simplified(clauses, "dp-elimination", **options)
    without = simplified(clauses, "dp-elimination", gates=False, **options)
    assert 1 not in with_gates.free and len(with_gates.clauses) == len(definition)
    assert without.clauses == normal([*with_gates.clauses, [6, 7, 8, 9]])


def star(positive, negative):
    """Eliminating 1 adds positive * negative - positive - negative clauses."""
    signs = [1] * positive + [-1] * negative
    return [[sign, other] for other, sign in enumerate(signs, 2)]


@pytest.mark.parametrize(("shape", "eliminated"), [((2, 2), True), ((2, 3), False), ((1, 9), True)])
def test_elimination_starts_by_adding_no_clause(shape, eliminated):
    after = simplified(star(*shape), "dp-elimination", frozen=range(2, 12))
    assert (1 not in after.free) == eliminated


@pytest.mark.parametrize("limit", [{"max_size": 3}, {"max_occurrences": 1}])
def test_elimination_keeps_to_its_limits(limit):
    clauses, frozen = [[1, 2, 3], [-1, 4, 5]], range(2, 6)
    assert simplified(clauses, "dp-elimination", frozen=frozen).clauses == [(2, 3, 4, 5)]
    assert simplified(clauses, "dp-elimination", frozen=frozen, **limit).clauses == normal(clauses)


@pytest.mark.parametrize(("bound", "eliminated"), [(2, False), (3, True), (16, True)])
def test_the_bound_grows_from_round_to_round(bound, eliminated):
    hard = [[x + 10 * (1 if x > 0 else -1) for x in clause] for clause in pigeonhole(6)]
    shots = []
    entry = {"name": "dp-elimination", "bound": bound, "effort": 100.0}
    config = restless([entry, camera(shots, "both")])
    assert not solve_checked(star(3, 3) + hard, config, range(2, 8))
    has_it = [1 in shot.free for shot in shots]
    assert len(shots) > 5 and has_it[:3] == [True] * 3  # The bounds were 0, 1 and 2.
    assert has_it[-1] != eliminated


@pytest.mark.parametrize(
    "clauses", [pigeonhole(4), pigeonhole(4, 4), *(random_ksat(12, 55, seed=s) for s in range(4))]
)
def test_without_a_bound_elimination_decides_alone(clauses):
    entry = {"name": "dp-elimination", "bound": "none", "effort": 0.001}
    result = solve_checked(clauses, restless([entry], head_start=0))
    assert bool(result) == is_satisfiable(clauses)
    assert (result.stats.conflicts, result.stats.decisions) == (0, 0)


def test_probing_finds_a_failed_literal():
    after = simplified([[-1, 2], [-1, 3], [-2, -3, 4], [-2, -3, -4], [1, 5, 6]], "probing")
    assert after.units == [-1]


def test_probing_blames_the_literal_nearest_to_the_conflict():
    after = simplified([[-1, 2], [-2, 3], [-2, 4], [-3, -4, 5], [-3, -4, -5]], "probing")
    assert after.units == [-1, -2]


def test_probing_learns_hyper_binary_resolvents():
    clauses = [[-1, 2], [-1, 3], [-2, -3, 4]]
    after = simplified(clauses, "probing", binaries=10.0)
    assert (after.clauses, after.learned) == (normal(clauses), [(-1, 4)])
    assert simplified(clauses, "probing", binaries=0.0).learned == []


def test_a_hyper_binary_resolvent_replaces_the_clause_that_it_subsumes():
    after = simplified([[-1, 2], [-1, -2, 3]], "probing", binaries=0.0)
    assert after.clauses == [(-1, 2), (-1, 3)]


CYCLE = [[-1, -2], [2, 3], [-3, 1]]  # 1, -2 and 3 are equivalent.


def test_equivalent_literals_become_one():
    after = simplified([*CYCLE, [2, 4, 5], [3, -4, 5], [-2, 3, 6]], "equivalences")
    assert after.clauses == normal([[-1, 4, 5], [1, -4, 5], [1, 6]])
    assert after.free == [1, 4, 5, 6]


def test_a_frozen_variable_stands_for_its_equivalents():
    assert simplified([*CYCLE, [2, 4, 5]], "equivalences", frozen=[3]).clauses == [(-3, 4, 5)]
    assert simplified(CYCLE, "equivalences", frozen=[2, 3]).free == [2, 3]


def test_a_literal_equivalent_to_its_negation_refutes():
    assert simplified([*CYCLE, [1, 3], [-1, -3]], "equivalences") is None


def test_equivalences_use_learned_binaries():
    clauses = [[-1, 2], [1, -2, 3], [1, -2, -3], [2, 4, 5]]
    assert 2 in simplified(clauses, "equivalences").free
    assert 2 not in simplified(clauses, "equivalences", learned=[[1, -2]]).free


def test_vivification_shortens_and_deletes_original_clauses():
    steps = [[1, 5], [-5, 2]]
    assert simplified([*steps, [1, 2, 3]], "vivification", originals=1.0).clauses == normal(steps)
    after = simplified([[1, 5], [-5, -3], [1, 2, 3], [1, 6, 7]], "vivification", originals=1.0)
    assert after.clauses == normal([[1, 5], [-5, -3], [1, 2], [1, 6, 7]])
    assert (1, 2, 3) in simplified([*steps, [1, 2, 3]], "vivification", originals=0.0).clauses


def test_vivification_reaches_learned_clauses():
    clauses, learned = [[1, 5], [-5, 2, 6], [-5, 2, -6]], [[1, 2, 3, 4]]
    after = simplified(clauses, "vivification", learned=learned, originals=0.0)
    assert (after.clauses, after.learned) == (normal(clauses), [(1, 2)])
    after = simplified(clauses, "vivification", learned=learned, originals=0.0, max_glue=3)
    assert after.learned == [(1, 2, 3, 4)]


def test_blocked_clauses_drop_the_unused_direction_of_a_gate():
    clauses = [*gate("and", 1, [2, 3]), [1, 4]]
    after = simplified(clauses, "blocked-clauses", frozen=[2, 3, 4])
    assert after.clauses == normal([[-1, 2], [-1, 3], [1, 4]])
    kept = simplified(clauses, "blocked-clauses", frozen=[2, 3, 4], max_occurrences=1)
    assert kept.clauses == normal(clauses)


def test_blocked_clauses_dissolve_a_circuit_without_constraints():
    clauses = gate("xor", 4, [1, 2]) + gate("ite", 5, [3, 4, 1]) + gate("and", 6, [4, -5])
    assert simplified(clauses, "blocked-clauses").clauses == []
