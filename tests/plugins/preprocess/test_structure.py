"""Parity, symmetry and counting: what they refute, how they prove it, and what they leave alone."""

import itertools
import random
import shutil
import subprocess

import pytest

import satkit
from satkit.proofs import verify
from satkit.structure import SymmetryFinder, add_xor_sum, find_xors, refute_pigeonhole
from tests import structured
from tests.checks import (
    all_models,
    check_model,
    count_vars,
    dimacs,
    is_satisfiable,
    solve_checked,
    with_units,
)
from tests.structured import AT_MOST_ONE, encoded, random_symmetric, scrambled, torus

HARD = {
    "torus": encoded(torus(5, 6)),
    "clique colouring": structured.clique_colouring(8, 6, 5),
    "relativized": structured.relativized(5, 12),
    "colouring": structured.colouring(60, 11, 12),
    **{f"pigeons {each.__name__}": structured.pigeons(13, 12, each) for each in AT_MOST_ONE},
    **{f"one each {each.__name__}": structured.pigeons(12, 10, each, True) for each in AT_MOST_ONE},
    **{
        f"chessboard {each.__name__}": structured.chessboard(10, each)
        for each in AT_MOST_ONE
        if each is not structured.ladder
    },
}


def only(*plugins, audit="all"):
    entries = [{"name": each, "when": "before"} if type(each) is str else each for each in plugins]
    return {"preprocess": entries, "search": {"check_edits": audit}}


def editing(action):
    class Edit(satkit.Preprocessor):
        def simplify(self, editor):
            self.outcome = action(editor)

    return Edit(when="before")


def accepts(program, clauses, proof, folder):
    if not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    (folder / "f.cnf").write_text(dimacs(clauses))
    (folder / "proof").write_bytes(proof)
    run = subprocess.run([program, "f.cnf", "proof"], cwd=folder, capture_output=True, text=True)
    return "s VERIFIED" in run.stdout


@pytest.mark.parametrize("name", HARD)
def test_default_refutes_it_with_next_to_no_search(name):
    clauses = scrambled(HARD[name], 1)
    assert satkit.solve(clauses, conflict_limit=100).status is satkit.Status.UNSAT
    for proof_format in "binary", "dsr":
        result = solve_checked(clauses, conflict_limit=100, proof_format=proof_format)
        assert result.status is satkit.Status.UNSAT


@pytest.mark.parametrize("name", list(HARD)[:5])
@pytest.mark.parametrize(("program", "proof_format"), [("drat-trim", "text"), ("dsr-trim", "dsr")])
def test_audited_proofs_pass_the_outside_checkers(name, program, proof_format, tmp_path):
    clauses, config = scrambled(HARD[name], 2), {"search": {"check_edits": "all"}}
    result = solve_checked(clauses, config, forward=False, proof_format=proof_format)
    assert result.status is satkit.Status.UNSAT and result.stats.conflicts < 100
    assert accepts(program, clauses, result.proof, tmp_path)


def test_expanded_witnesses_become_lrat():
    clauses = structured.pigeons(6, 5)
    assert not satkit.solve(clauses, only("symmetry"), proof=True, proof_format="lrat", verify=True)


@pytest.mark.parametrize("encode", AT_MOST_ONE)
def test_counting_leaves_enough_holes_alone(encode):
    assert solve_checked(scrambled(structured.pigeons(6, 6, encode, True), 3), only("counting"))


@pytest.mark.parametrize("seed", range(12))
def test_counting_is_not_misled_by_a_literal_that_would_fit_two_holes(seed):
    seats = structured.grid(11, 10)
    crossing = [[-seats[i][i + 1], -seats[k][i]] for i in range(4) for k in range(11) if k != i]
    clauses = scrambled(structured.pigeons(11, 10, functional=True) + crossing, seed)
    assert solve_checked(clauses, only("counting"), conflict_limit=1).status is satkit.Status.UNSAT


@pytest.mark.parametrize("seed", range(40))
def test_counting_agrees_with_the_search_on_sparse_graphs(seed):
    generator = random.Random(seed)
    edges = [(pigeon, hole) for pigeon in range(7) for hole in generator.sample(range(7), 3)]
    sides = [
        [[n for n, edge in enumerate(edges, 1) if edge[side] == node] for node in range(7)]
        for side in (0, 1)
    ]
    holes = [hole for hole in sides[1] if hole]
    clauses = scrambled(structured.allocation(sides[0], holes, AT_MOST_ONE[seed % 5]), seed)
    expected = solve_checked(clauses, "plain").status
    assert solve_checked(clauses, only("counting")).status is expected
    assert satkit.solve(clauses, only("counting", audit="none")).status is expected


@pytest.mark.parametrize("seed", range(60))
def test_parity_keeps_the_models_of_random_systems(seed):
    generator = random.Random(seed)
    xors = [
        (generator.sample(range(1, 13), generator.randint(2, 5)), generator.random() < 0.5)
        for _ in range(generator.randint(8, 13))
    ]
    clauses = encoded(xors)
    expected = all_models(clauses)
    assert bool(solve_checked(clauses, only("parity"))) == bool(expected)
    for audit in "all", "none":
        solver = satkit.Solver(only("parity", audit=audit))
        solver.add_clauses(clauses)
        assert sorted(solver.models()) == sorted(expected)


def test_parity_adds_a_unit_and_an_equivalence():
    xors = torus(4, 4, odd=False)
    xors[0][0].append(33)
    xors += [([34, 36, 37], True), ([35, 36, 37], False)]
    look = editing(lambda editor: (editor.assume(34), look.state.value(33), look.state.value(35)))
    assert solve_checked(encoded(xors), only("parity", look))
    assert look.outcome == (0, -1, -1)


def test_the_proof_of_parity_grows_about_linearly():
    short, long = (
        satkit.solve(scrambled(encoded(torus(4, n)), 1), proof=True, proof_format="text").proof
        for n in (20, 80)
    )
    assert long.count(b"\n") < 5 * short.count(b"\n")


def test_xors_are_found_only_if_whole():
    clauses = encoded([([1, 2, 3], True), ([3, 4, 5, 6], False), ([1, 7, 8], True)])[:-1]
    look = editing(find_xors)
    satkit.solve(clauses + clauses[:2], only(look))
    assert {(frozenset(v), odd) for v, odd in look.outcome} == {
        (frozenset([1, 2, 3]), True),
        (frozenset([3, 4, 5, 6]), False),
    }


def test_a_third_party_proves_a_sum_in_any_order():
    xors = torus(4, 5)
    random.Random(1).shuffle(xors)
    prover = editing(lambda editor: add_xor_sum(editor, xors))
    result = solve_checked(encoded(xors), only(prover, audit="third-party"))
    assert prover.outcome and not result and not result.stats.conflicts


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda editor: add_xor_sum(editor, [([1, 2], True), ([1, 2], False)]), "does not imply"),
        (lambda editor: add_xor_sum(editor, [(range(1, 20), True)]), "19 variables"),
        (lambda editor: refute_pigeonhole(editor, [{0: 1}, {1: 2}]), "may well fit"),
        (lambda editor: refute_pigeonhole(editor, [{0: 1}, {0: 2}]), "does not imply"),
    ],
)
def test_a_false_claim_is_refused(action, message):
    with pytest.raises(satkit.PluginError, match=message):
        satkit.solve(structured.pigeons(5, 5), only(editing(action), audit="third-party"))


@pytest.mark.parametrize("seed", range(30))
def test_each_symmetry_that_is_found_is_one(seed):
    def swaps(editor):
        finder, free = SymmetryFinder(editor), filter(look.state.is_free, range(1, 7))
        found = [finder.swap(a, b) for a, b in itertools.combinations(list(free), 2)]
        return {frozenset(editor.literals(each)) for each in editor.clauses()}, found

    look = editing(swaps)
    satkit.solve(random_symmetric(seed), only(look))
    clauses, found = getattr(look, "outcome", ((), ()))  # Units alone may refute it.
    for images in filter(None, found):
        images |= {-variable: -image for variable, image in images.items()}
        assert {frozenset(images.get(x, x) for x in clause) for clause in clauses} == clauses


def test_a_negation_symmetry_fixes_a_variable():
    look = editing(lambda editor: look.state.trail_size())
    assert solve_checked(structured.no_monochrome_triangle(5), only("symmetry", look))
    assert look.outcome > 0
    assert not solve_checked(structured.no_monochrome_triangle(6), only("symmetry"))


def test_symmetry_leaves_out_what_is_too_long_for_drat():
    config = only({"name": "symmetry", "when": "before", "max_steps": 0})
    clauses = structured.pigeons(6, 5)
    assert solve_checked(clauses, config).stats.conflicts > 10
    assert solve_checked(clauses, config, proof_format="dsr").stats.conflicts < 3


SYMMETRIC = [
    *map(random_symmetric, range(50)),
    structured.pigeons(3, 4),
    structured.pigeons(4, 3),
    structured.no_monochrome_triangle(5),
]
exact = pytest.mark.parametrize("clauses", SYMMETRIC, ids=range(len(SYMMETRIC)))
BREAKING = only("symmetry", audit="third-party")


def test_symmetries_are_broken_in_most_of_these_formulas():
    counts = []
    look = editing(lambda editor: counts.append(look.state.trail_size()))
    for clauses in SYMMETRIC:
        counts.append(0)
        solve_checked(clauses, only("symmetry", look), proof_format="dsr")
    assert sum(map(bool, counts)) > len(SYMMETRIC) // 2


@exact
def test_assumptions_and_later_clauses_get_exact_answers(clauses):
    generator, solver = random.Random(len(clauses)), satkit.Solver(BREAKING)
    literals = [sign * v for v in range(1, count_vars(clauses) + 1) for sign in (1, -1)]
    solver.add_clauses(clauses)
    for step in range(8):
        assumed = generator.sample(literals, step % 3)
        assert bool(solver.solve(assumed)) == is_satisfiable(clauses, assumed)
        assert bool(solve_checked(clauses, BREAKING, assumed)) == is_satisfiable(clauses, assumed)
        assert bool(satkit.solve(clauses, BREAKING, assumptions=assumed)) == bool(
            solver.solve(assumed)
        )
        if step > 3:
            clauses = [*clauses, generator.sample(literals, 2)]
            solver.add_clause(clauses[-1])


@exact
def test_models_and_frozen_variables_get_exact_answers(clauses):
    expected = all_models(clauses)
    for over in [1, 2, 3], list(range(1, count_vars(clauses) + 1)):
        solver = satkit.Solver(BREAKING)
        solver.add_clauses(clauses)
        solver.freeze(over[:2])
        assert bool(solver.solve()) == bool(expected)
        for literal in 1, -1, 2, -2:
            assert bool(solver.solve([literal])) == is_satisfiable(clauses, [literal])
        projected = {tuple(model[: len(over)]) for model in expected}
        assert sorted(map(tuple, solver.models(over))) == sorted(projected)


@exact
def test_a_propagator_gets_exact_answers(clauses):
    class Forbids(satkit.Propagator):
        def setup(self):
            self.observe([1, 2])

        def check_model(self, model):
            if not set(wanted) <= set(model):
                for literal in wanted:
                    self.add_clause([literal])
            return set(wanted) <= set(model)

    for wanted in itertools.product((1, -1), (2, -2)):
        result = satkit.solve(clauses, BREAKING | {"propagator": [Forbids()]})
        assert bool(result) == is_satisfiable(clauses, wanted)
        if result:
            check_model(with_units(clauses, wanted), result.model)


@pytest.mark.parametrize("clauses", SYMMETRIC[::4], ids=range(len(SYMMETRIC[::4])))
def test_simplify_keeps_the_models_of_frozen_variables(clauses, tmp_path):
    from click.testing import CliRunner

    from satkit.cli.main import main
    from satkit.formats.dimacs import as_cnf

    source, target = tmp_path / "in.cnf", tmp_path / "out.cnf"
    source.write_text(dimacs(clauses))
    command = ["simplify", str(source), "-o", str(target), "--freeze", "1-2"]
    command += ["--map", str(tmp_path / "out.map")]
    assert CliRunner().invoke(main, command).exit_code == 0
    for wanted in itertools.product((1, -1), (2, -2)):
        simplified = satkit.solve(list(as_cnf(target)), "plain", assumptions=wanted)
        assert bool(simplified) == is_satisfiable(clauses, wanted)


# add_redundant

FIVE_HOLES = structured.pigeons(6, 5)
HOLES_SWAPPED = {a: b for row in structured.grid(6, 5) for a, b in itertools.permutations(row[:2])}


@pytest.mark.parametrize("proof_format", ["text", "dsr"])
@pytest.mark.parametrize(
    ("clause", "witness"),
    [
        ([1, -2], HOLES_SWAPPED),
        ([-2], HOLES_SWAPPED | {1: True, 2: False}),
        ([-2, -6], {1: True, -2: True, 6: False, 7: True}),  # PR
    ],
)
def test_a_third_party_breaks_a_symmetry(clause, witness, proof_format, tmp_path):
    clauses = FIVE_HOLES
    breaker = editing(lambda editor: editor.add_redundant(clause, witness))
    result = solve_checked(clauses, only(breaker, audit="third-party"), proof_format=proof_format)
    assert breaker.outcome is True
    verdict = verify(clauses, result.proof, forward=True)
    assert verdict and verdict.kind == ("dsr" if proof_format == "dsr" else "drat")
    assert accepts(f"{verdict.kind}-trim", clauses, result.proof, tmp_path)


@pytest.mark.parametrize(
    ("clause", "witness", "message"),
    [
        ([1, -2], {1: 2, 2: 1}, r"may falsify the clause \(-1 -6\)"),
        ([1, -2], {4: 5, 5: 4}, "makes no literal true"),
        ([1, -2], {1: 2, -1: 2}, "no opposites"),
        ([1, -2], {1: 99}, "99, which is no literal"),
        ([1, -2], {0: True}, "0, which is no literal"),
        ([1, -2], {1: None}, "None, which is no literal"),
        ([1, -2], [1, -2], "a witness is a dict"),
        ([], {1: True}, "makes no literal true"),
    ],
)
def test_a_bad_witness_is_named(clause, witness, message):
    breaker = editing(lambda editor: editor.add_redundant(clause, witness))
    with pytest.raises(satkit.PluginError, match=message):
        satkit.solve(FIVE_HOLES, only(breaker, audit="third-party"))


def test_a_witness_cannot_move_an_assumed_variable():
    breaker = editing(lambda editor: editor.add_redundant([1, -2], HOLES_SWAPPED))
    assert satkit.solve(structured.pigeons(6, 6), only(breaker), assumptions=[2, -1])
    assert breaker.outcome is False


@pytest.mark.parametrize("seed", range(150))
def test_whatever_witness_the_audit_accepts_is_sound(seed):
    def guess(editor):
        for _ in range(3):
            clause, keys = generator.sample(literals, 2), generator.sample(range(1, 7), 2)
            witness = {key: generator.choice([*literals, True, False]) for key in keys}
            witness.pop(abs(clause[0]), None)
            editor.add_redundant(clause, witness | {clause[0]: True})

    generator, literals = random.Random(seed), [*range(1, 7), *range(-6, 0)]
    clauses = [[1, 2, 3, 4, 5, 6], *(generator.sample(literals, 3) for _ in range(seed % 9))]
    # An unsatisfiable part of its own makes every proof count.
    core = [[x + 6 if x > 0 else x - 6 for x in clause] for clause in structured.pigeons(3, 2)]
    for proof_format, formula in itertools.product(["text", "dsr"], [clauses, clauses + core]):
        generator.seed(seed)
        try:
            result = solve_checked(formula, only(editing(guess)), proof_format=proof_format)
        except satkit.PluginError as error:
            assert "may falsify" in str(error)
        else:
            assert bool(result) == is_satisfiable(formula)
