import hashlib
import itertools
import math
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner

import satkit
from satkit.cli.main import main
from satkit.formats.dimacs import read_dimacs
from satkit.lab.generate.families import FAMILIES, Recipe
from satkit.lab.generate.gates import Gates
from satkit.lab.generate.study import study_recipes
from satkit.lab.instances import find_instances
from tests.checks import check_model, solve_checked


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generate(words):
    return CliRunner().invoke(main, ["generate", *words.split()], catch_exceptions=False)


def clauses_of(family, seed=0, **arguments):
    """The clauses, once the size and the status that the family claims have been checked."""
    stream = Recipe(family, arguments, seed).stream()
    clauses = list(stream.clauses)
    assert len(clauses) == stream.num_clauses
    assert all(0 < abs(literal) <= stream.num_vars for clause in clauses for literal in clause)
    assert stream.status in (None, solve_checked(clauses).status.name)
    return clauses


def count_models(clauses):
    solver = satkit.Solver()
    solver.add_clauses(clauses)
    models = list(solver.models())
    for model in models:
        check_model(clauses, model)
    return len(models)


@pytest.mark.parametrize("seed", [0, 5])
def test_queens(seed):
    counts = [count_models(clauses_of("queens", seed, size=size)) for size in range(1, 9)]
    assert counts == [1, 0, 0, 2, 10, 4, 40, 92]


def test_pigeons():
    assert len(clauses_of("pigeonhole", holes=6)) == 133
    assert count_models(clauses_of("pigeonhole", holes=4, pigeons=4)) == math.factorial(4)


def test_colourings_of_complete_empty_and_random_graphs():
    def colourings(nodes, probability, colours):
        arguments = {"nodes": nodes, "edge_probability": probability, "colours": colours}
        return count_models(clauses_of("colouring", **arguments))

    assert [colourings(4, 1, 4), colourings(5, 1, 4), colourings(4, 0, 3)] == [24, 0, 81]
    clauses = clauses_of("colouring", nodes=100, edge_probability=0.3, colours=1)
    assert len(clauses) - 100 == pytest.approx(0.3 * 4950, rel=0.08)


@pytest.mark.parametrize("size", [2, 3, 7])
def test_parity(size):
    assert count_models(clauses_of("parity", 1, variables=size)) == 0
    assert count_models(clauses_of("parity", 1, variables=size, satisfiable=True)) == 2 ** (
        size - 1
    )


@pytest.mark.parametrize(("width", "depth"), [(1, 1), (1, 5), (2, 2), (2, 6), (3, 6), (3, 8)])
def test_a_counter_fills_up_on_the_inputs_that_have_enough_ones(width, depth):
    enough = sum(math.comb(depth, ones) for ones in range(2**width - 1, depth + 1))
    assert count_models(clauses_of("flip-flop", depth=depth, width=width)) == enough


def test_the_multiplier_multiplies():
    gates, clauses = Gates(), []
    a, b = gates.inputs(3), gates.inputs(3)
    making = gates.multiply(a, b)
    with pytest.raises(StopIteration) as end:
        while True:
            clauses.append(next(making))
    for x, y in itertools.product(range(8), repeat=2):
        inputs = [v if (y << 3 | x) >> (v - 1) & 1 else -v for v in a + b]
        model = solve_checked(clauses, assumptions=inputs).model
        assert sum(1 << i for i, bit in enumerate(end.value.value) if bit in model) == x * y


@pytest.mark.parametrize("bits", [2, 3, 4])
def test_a_miter_has_a_model_exactly_if_it_is_faulty(bits):
    assert not solve_checked(clauses_of("miter", bits=bits))
    for seed in range(40):
        assert solve_checked(clauses_of("miter", seed, bits=bits, faulty=True))


def test_random_formulas_have_their_shape_and_their_threshold():
    clauses = clauses_of("biased", variables=200, k=6, ratio=3.0, positive=0.8)
    assert len(clauses) == 600
    assert {len(set(map(abs, clause))) for clause in clauses} == {6}
    assert sum(x > 0 for clause in clauses for x in clause) / 3600 == pytest.approx(0.8, abs=0.02)
    for ratio, status in [(3.0, True), (6.0, False)]:
        for seed in range(5):
            clauses = clauses_of("random", seed, variables=80, k=3, ratio=ratio)
            assert bool(solve_checked(clauses)) is status


@pytest.mark.parametrize("family", FAMILIES)
def test_a_file_is_strict_dimacs_and_names_the_command_that_makes_it(family):
    assert generate(f"{family} --seed 3 -o f.cnf").exit_code == 0
    assert len(read_dimacs("f.cnf", strict=True))
    text = Path("f.cnf").read_text()
    assert generate(text.splitlines()[0].removeprefix("c satkit generate ")).stdout == text
    assert generate(f"{family} --seed 4").stdout.splitlines()[2:] != text.splitlines()[2:]


def test_a_seed_means_the_same_formula_in_every_release():
    texts = "".join(generate(f"{family} --seed 1").stdout for family in sorted(FAMILIES))
    texts += "".join(recipe.command() for _, recipe in study_recipes(0))
    assert hashlib.sha256(texts.encode()).hexdigest()[:16] == "69132ea22b1e935f"


def test_a_formula_too_large_to_hold_is_streamed_until_the_reader_leaves():
    command = [sys.executable, "-m", "satkit", "generate", "random", "--variables", "200000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert [process.stdout.readline() for _ in range(3)][1] == b"p cnf 200000000 852000000\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_the_study():
    recipes = list(study_recipes(0))
    assert list(Counter(group for group, _ in recipes).values()) == [15, 15, 15, 10, 10, 10, 30, 30]
    pairs = {(r.arguments["variables"], r.arguments["ratio"]) for _, r in recipes[:15]}
    assert pairs == set(itertools.product([1000, 2000, 5000], [3.76, 4.26, 4.76]))
    for each in (recipe.arguments for group, recipe in recipes if group == "biased"):
        assert 2 <= each["ratio"] <= 3.5 and 0.7 <= each["positive"] <= 0.8
    assert generate("study set").exit_code == 0
    instances = find_instances(["set"])
    assert len({instance.sha256 for instance in instances}) == 135
    assert {i.expected for i in instances if i.family == "pigeonhole"} == {"UNSAT"}


def test_a_folder_gathers_families_and_spares_other_files():
    generate("queens --size 3 --count 2 -o set")
    generate("random --count 1 -o set")
    found = [(each.family, each.expected) for each in find_instances(["set"])]
    assert found == [("queens", "UNSAT"), ("queens", "UNSAT"), ("random", None)]
    Path("set/index.tsv").write_text("my own")
    assert "it was not generated" in generate("random --count 1 -o set").stderr
    assert Path("set/index.tsv").read_text() == "my own"
    Path("own.cnf").write_text("p cnf 1 1\n1 0\n")
    assert "it was not generated" in generate("queens -o own.cnf").stderr
    assert [generate("queens -o q.cnf.xz").exit_code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("quens", "did you mean 'queens'"),
        ("random --variables 2", "needs at least 3 variables"),
        ("random --k 9", "give --ratio or --clauses"),
        ("random --ratio nan", "not a number"),
        ("random --ratio 4 --clauses 3", "exclude each other"),
        ("queens --size 100000", "variables that satkit can read"),
        ("queens --count 2", "needs a folder"),
        ("queens -o missing/f.cnf", "the folder missing does not exist"),
    ],
)
def test_refusals(words, complaint):
    done = generate(words)
    assert done.exit_code and complaint in done.stderr and not done.stdout
