import pytest

from satkit.proofs import verify
from satkit.support.errors import InputError

FORMULA = [[1, 2], [-1, 3], [-3, -2]]


@pytest.mark.parametrize(
    "output",
    [
        b"s SATISFIABLE\nv 1 -2 3 0\n",
        b"c hello\n" * 20_000 + b"s SATISFIABLE\r\nv 3 1\r\nv -2\r\nv 0\r\nc bye\r\n",
        b"v -1 2 -3 4 0\n",
        b"SAT\n1 -2 3 0\n",
        b"==== banner ====\ns SATISFIABLE\nv 1 -2 3 0\n",
        "s SATISFIABLE\nv 1 -2 3 0\n".encode("utf-16"),
    ],
    ids=range(6),
)
def test_good_models(output):
    verdict = verify(FORMULA, output)
    assert verdict and (verdict.kind, verdict.checker) == ("model", "builtin")


@pytest.mark.parametrize(
    "output, reason",
    [
        (b"s SATISFIABLE\nv 1 2 3 0\n", "clause 3: -3 -2 0"),
        (b"s SATISFIABLE\nv 1 -2 0\n", "clause 2: -1 3 0"),
        (b"s SATISFIABLE\nv 1 -1 2 -2 3 0\n", "contradicts itself"),
        (b"c\nc\ns SATISFIABLE\nv 1 -2 3\n", ":4: the model does not end with 0"),
        (b"s SATISFIABLE\n", "no 'v' lines"),
        (b"s UNKNOWN\n", "UNKNOWN"),
        (b"s UNSATISFIABLE\n", "only a proof can show"),
        (b"s UNSATISFIABLE\nv 1 -2 3 0\n", "says UNSAT"),
        (b"hello\n", "neither"),
    ],
)
def test_bad_models(output, reason):
    verdict = verify(FORMULA, output)
    assert not verdict and reason in verdict.reason


def test_no_model_passes_for_a_trivially_unsatisfiable_formula():
    assert not verify([[1], [-1]], b"s SATISFIABLE\nv 1 0\n")


def test_a_model_has_no_core():
    with pytest.raises(InputError, match="satisfiable"):
        verify(FORMULA, b"v 1 -2 3 0\n", core=True)
