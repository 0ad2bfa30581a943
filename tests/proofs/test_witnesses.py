"""The built-in checker on DPR and DSR, against the definition and against dsr-trim."""

import random
import shutil
import subprocess

import pytest

import satkit
from satkit.proofs import verify
from tests.checks import dimacs, is_satisfiable, pigeonhole

THREE = pigeonhole(2)
DSR = b"-2 -2 1 -2 3 4 4 3 5 6 6 5 0\n0\n"
DPR = b"-2 -3 -2 1 -3 4 0\n-2 0\n0\n"
WAYS = [{"checker": "builtin"}, {"checker": "builtin", "forward": True}, {"checker": "auto"}]


@pytest.mark.parametrize("options", WAYS)
@pytest.mark.parametrize("proof", [DSR, DPR])
def test_a_witness_is_checked(proof, options):
    verdict = verify(THREE, proof, **options)
    assert verdict and (verdict.kind, verdict.checker) == ("dsr", "builtin")


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (b"-2 -2 1 -2 6 7 7 6 0\n0\n", "the image of -1 -11 0 does not follow"),
        (b"-2 -2 1 -2 3 4 4 0\n0\n", "malformed"),
        (b"-2 -2 1 -1 0\n0\n", "malformed"),
    ],
)
def test_a_bad_witness_is_named(proof, cause):
    clauses = pigeonhole(5)
    verdict = verify(clauses, proof, checker="builtin")
    assert not verdict and "step 1 is no valid step of DSR" in verdict.reason
    assert cause.partition(" of ")[0] in verdict.reason


def test_drat_may_still_repeat_its_first_literal():
    clauses = [[1, 2, 3], [1, 2, -3], [-1, 4], [-1, -4], [-2, 5], [-2, -5]]
    verdict = verify(clauses, b"1 1 2 0\n-1 0\n0\n", checker="builtin", forward=True)
    assert verdict and verdict.kind == "drat"


def test_a_core_can_be_had_but_no_lrat():
    assert not is_satisfiable(verify(THREE, DSR, core=True).core)
    assert "has witnesses, ask for no LRAT" in verify(THREE, DSR, lrat=True).reason
    with pytest.raises(satkit.InputError, match="can hold its witnesses"):
        verify(THREE, "any.dsr", lrat=True)
    with pytest.raises(satkit.InputError, match="cannot read DSR"):
        satkit.solve(THREE, proof_format="dsr", verify=True, checker="drat-trim")


def random_step(generator, num_vars):
    def signed(variable):
        return generator.choice((variable, -variable))

    variables = generator.sample(range(1, num_vars + 1), 5)
    clause = list(map(signed, variables[: generator.randint(1, 2)]))
    trues = list(map(signed, variables[1 : generator.randint(1, 3)]))
    pairs = [variables[3], signed(variables[4]), variables[4], signed(variables[3])]
    return [*clause, clause[0], *trues, clause[0], *pairs], clause


@pytest.mark.parametrize("seed", range(10))
def test_no_random_steps_refute_a_satisfiable_formula(seed):
    generator = random.Random(seed)
    for _ in range(300):
        clauses = [random_step(generator, 6)[1] + random_step(generator, 6)[1] for _ in range(9)]
        clauses.append(random_step(generator, 6)[1])
        steps = [random_step(generator, 6)[0] for _ in range(12)]
        for forward in False, True:
            verdict = verify(clauses, [*steps, []], checker="builtin", forward=forward, core=True)
            assert not verdict or not is_satisfiable(verdict.core)


@pytest.mark.skipif(not shutil.which("dsr-trim"), reason="dsr-trim is not on PATH")
def test_dsr_trim_judges_single_steps_alike(tmp_path):
    generator, verdicts = random.Random(1), []
    while len(verdicts) < 150:
        rows = [generator.sample(range(1, 7), 3) for _ in range(generator.randint(1, 5))]
        clauses = [[1, 2, 3, 4, 5, 6], *([generator.choice((v, -v)) for v in row] for row in rows)]
        step, _ = random_step(generator, 6)
        (tmp_path / "f.cnf").write_text(dimacs(clauses))
        (tmp_path / "p.dsr").write_text(" ".join(map(str, [*step, "0\n"])))
        command = ["dsr-trim", "-f", "f.cnf", "p.dsr"]
        outside = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        ours = verify(clauses, [step], checker="builtin", forward=True)
        verdicts.append("s VALID" in outside.stdout)
        assert verdicts[-1] == (ours.kind == "dsr"), (clauses, step, outside.stdout)
    assert 20 < sum(verdicts) < 130
