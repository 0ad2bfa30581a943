"""Every combination of the first plugins, on schedules so tight that small formulas use them."""

import itertools
import random
import shutil
import subprocess
from collections import Counter

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satkit
from satkit.proofs import verify
from tests.checks import (
    dimacs,
    formulas,
    is_satisfiable,
    literals,
    pigeonhole,
    random_ksat,
    refuted_by_search,
    solve_checked,
    with_units,
)

RESTARTS = [{"name": "luby", "interval": 1}, {"name": "glucose", "interval": 1, "margin": 0.5}]
DELETIONS = [
    {"name": "activity", "minimum": 1, "share": 0.0},
    {"name": "glue", "interval": 1, "increment": 1, "keep": 0},
]
COMBINATIONS = [
    pytest.param(
        {
            "extends": "none",
            "decision": "vsids",
            "phase": "saved",
            "restart": restart,
            "deletion": deletion,
            "preprocess": preprocess,
            "search": {"simplify_interval": 1, "check_edits": "all"},
        },
        id="-".join([restart["name"], deletion["name"], *preprocess]),
    )
    for restart, deletion, preprocess in itertools.product(
        RESTARTS, DELETIONS, [[], ["pure-literals"]]
    )
]
TWO_MODES = {
    "deletion": {"interval": 1, "core": 0, "middle": 0},
    "modes": {"focused": {"restart": RESTARTS[1]}, "stable": {"restart": RESTARTS[0]}},
    "preprocess": ["pure-literals"],
    "search": {"turn": 3, "simplify_interval": 1},
}
CONFIGS = [*COMBINATIONS, pytest.param(TWO_MODES, id="two-modes")]
SWITCHES = st.fixed_dictionaries(
    dict.fromkeys(
        ["search.minimize", "search.shrink", "search.update_glue"],
        st.sampled_from(["true", "false"]),
    )
)


def check_with_dratify(clauses, text_proof):
    verdict = dratify.check_proof(dratify.parse_dimacs(dimacs(clauses)), text_proof.decode())
    assert verdict.ok, verdict


@pytest.mark.parametrize("config", CONFIGS)
def test_answers_equal_those_of_enumeration(config):
    work = Counter()

    @settings(max_examples=60)
    @given(formulas(18), SWITCHES)
    def check(clauses, switches):
        switched = satkit.Config.load(config, [f"{key}={on}" for key, on in switches.items()])
        result = solve_checked(clauses, switched)
        assert bool(result) == is_satisfiable(clauses)
        if not result:
            check_with_dratify(clauses, solve_checked(clauses, switched, proof_format="text").proof)
        work.update(result.stats.as_dict())
        work[result.status.name] += 1

    check()
    needed = ["SAT", "UNSAT", "restarts", "deleted", "compactions"]
    needed += ["eliminated"] * bool(config.get("preprocess"))
    needed += ["mode_switches"] * (config is TWO_MODES)
    assert not [name for name in needed if not work[name]]


@pytest.mark.parametrize("config", CONFIGS)
def test_assumptions_and_cores(config):
    config, cores = satkit.Config.load(config), []

    @settings(max_examples=30)
    @given(formulas(14), st.lists(literals(16), min_size=1, max_size=6))
    def check(clauses, assumptions):
        result = solve_checked(clauses, config, assumptions)
        assert bool(result) == is_satisfiable(clauses, assumptions)
        if result:
            assert result.core is None
        else:
            assert len(set(result.core)) == len(result.core)
            assert not is_satisfiable(clauses, result.core)
            assert verify(with_units(clauses, result.core), result.proof, checker="builtin")
            cores.append(0 < len(result.core) < len(set(assumptions)))

    check()
    assert any(cores)


@pytest.mark.parametrize("config", CONFIGS)
def test_longer_searches(config):
    statuses = set()
    for clauses in [pigeonhole(5), *(random_ksat(70, 298, seed=seed) for seed in range(6))]:
        result = solve_checked(clauses, config)
        statuses.add(result.status)
        if not result:
            assert min(result.stats.restarts, result.stats.deleted, result.stats.compactions) > 0
    assert statuses == {satkit.Status.SAT, satkit.Status.UNSAT}
    check_with_dratify(
        pigeonhole(5), solve_checked(pigeonhole(5), config, proof_format="text").proof
    )


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="drat-trim is not on PATH")
@pytest.mark.parametrize("config", CONFIGS)
@pytest.mark.parametrize("proof_format", ["binary", "text"])
def test_drat_trim_accepts_the_proof_as_written(config, proof_format, tmp_path):
    clauses = [*pigeonhole(5), [31, 1, 2], [31, -32], [33], [-33, 4, 5]]
    (tmp_path / "f.cnf").write_text(dimacs(clauses))
    assert not satkit.solve(clauses, config, proof=tmp_path / "p", proof_format=proof_format)
    flags = ["-f", "-U", *["-i"] * (proof_format == "binary")]
    run = subprocess.run(["drat-trim", "f.cnf", "p", *flags], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0
    assert b"s VERIFIED" in run.stdout.splitlines()


@pytest.mark.parametrize("config", [*CONFIGS, "default", "minisat"])
def test_the_same_seed_gives_the_same_search(config):
    first, second = (solve_checked(refuted_by_search(30), config, seed=5) for _ in range(2))
    assert (first.stats, first.proof) == (second.stats, second.proof)
    assert satkit.solve(refuted_by_search(30), config, seed=5).stats == first.stats


def test_the_seed_reaches_the_plugins():
    class Dice(satkit.Phase):
        def setup(self):
            self.random = random.Random(self.state.seed)

        def sign(self, variable):
            return self.random.choice((1, -1))

    proofs = [solve_checked(pigeonhole(5), {"phase": Dice}, seed=s).proof for s in (1, 1, 2)]
    assert proofs[0] == proofs[1] != proofs[2]
