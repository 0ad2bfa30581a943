import gzip
import io
import lzma
import shutil

import pytest
from hypothesis import given, settings

import satkit
from satkit import Status
from satkit.proofs import verify
from tests.checks import dimacs, formulas, is_satisfiable, pigeonhole, solve_checked

FORMATS = {"binary": "drat", "text": "drat", "lrat": "lrat"}
needs_drat_trim = pytest.mark.skipif(not shutil.which("drat-trim"), reason="no drat-trim on PATH")


def test_a_model():
    result = satkit.solve([[1, 2], [-1]], config="default")
    assert (result.status, result.model, result.core) == (Status.SAT, [-1, 2], None)


def test_a_refutation_has_an_empty_core_and_nothing_that_was_not_asked_for():
    result = satkit.solve(pigeonhole(3))
    assert (result.status, result.model, result.core) == (Status.UNSAT, None, [])
    assert result.proof is result.checker is result.profile is None


def test_no_clauses():
    assert satkit.solve([]).model == []


def test_a_model_covers_declared_and_assumed_variables():
    model = satkit.solve(io.BytesIO(b"p cnf 3 1\n1 0\n"), assumptions=[-5]).model
    assert [abs(literal) for literal in model] == [1, 2, 3, 4, 5]
    assert {1, -5} <= set(model)


@pytest.mark.parametrize(
    ("assumptions", "core"),
    [([4, 1, -3], {1, -3}), ([2, 4, -2], {2, -2}), ([4, 5], {5}), ([1, 1, -3, -3], {1, -3})],
)
def test_cores(assumptions, core):
    assert set(solve_checked([[-1, 2], [-2, 3], [-5]], assumptions=assumptions).core) == core


@pytest.mark.parametrize("proof_format", FORMATS)
@pytest.mark.parametrize("name", ["p", "p.gz", "p.xz"])
def test_a_proof_file_is_verified_and_kept(tmp_path, proof_format, name):
    formula, proof = tmp_path / "f.cnf.xz", tmp_path / name
    formula.write_bytes(lzma.compress(dimacs(pigeonhole(4)).encode()))
    proof.write_bytes(b"1 0\n" * 10_000)
    options = {"proof_format": proof_format, "verify": True, "checker": "builtin"}
    result = satkit.solve(formula, proof=proof, time_limit=60, **options)
    assert (result.status, result.checker) == (Status.UNSAT, "builtin")
    unpack = {"p": bytes, "p.gz": gzip.decompress, "p.xz": lzma.decompress}[name]
    verdict = verify(formula, unpack(proof.read_bytes()), checker="builtin")
    assert (verdict.verified, verdict.kind) == (True, FORMATS[proof_format])


@pytest.mark.parametrize("proof_format", FORMATS)
@pytest.mark.parametrize("checked", [False, True])
def test_a_proof_is_in_an_open_file_when_solve_returns(tmp_path, proof_format, checked):
    options = {"proof_format": proof_format, "verify": checked, "checker": "builtin"}
    with open(tmp_path / "p", "wb") as file:
        assert not satkit.solve(pigeonhole(4), proof=file, **options)
        assert verify(pigeonhole(4), tmp_path / "p", checker="builtin")
        assert not file.closed


@pytest.mark.parametrize("proof_format", FORMATS)
@pytest.mark.parametrize("checker", ["builtin", pytest.param("drat-trim", marks=needs_drat_trim)])
def test_verifying_needs_no_proof_file(proof_format, checker):
    options = {"proof_format": proof_format, "verify": True, "checker": checker}
    result = satkit.solve(pigeonhole(4, 4), assumptions=[-1, -5, -9, -13], **options)
    assert (result.status, result.checker, result.proof) == (Status.UNSAT, checker, None)


@settings(max_examples=60)
@given(formulas())
def test_lrat_proofs(clauses):
    result = solve_checked(clauses, proof_format="lrat", verify=True, checker="builtin")
    assert bool(result) == is_satisfiable(clauses)
    assert result or verify(clauses, result.proof).kind == "lrat"


def test_a_satisfiable_formula_has_no_proof_and_no_checker():
    result = solve_checked([[1]], verify=True)
    assert result.proof is result.checker is None


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("time_limit", -1),
        ("time_limit", float("nan")),
        ("time_limit", "3"),
        ("conflict_limit", 1.5),
        ("propagation_limit", True),
        ("seed", -1),
        ("assumptions", [0]),
        ("proof", 3),
        ("proof", io.StringIO()),
        ("proof_format", "drup"),
        ("checker", "mine"),
    ],
)
def test_a_bad_argument_is_named(option, value):
    with pytest.raises(satkit.InputError, match=option):
        satkit.solve([[1]], **{option: value})


def test_a_proof_is_refused_under_a_propagator(tmp_path):
    class Idle(satkit.Propagator):
        pass

    config = {"propagator": [Idle]}
    with pytest.raises(satkit.InputError, match="lack the propagators' clauses"):
        satkit.solve([[1], [-1]], config, proof=tmp_path / "out.drat")
    assert not list(tmp_path.iterdir())
    assert satkit.solve([[1], [-1]], config, verify=True, checker="builtin").checker == "builtin"
