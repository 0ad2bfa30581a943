import array
import copy
import ctypes
import io
import itertools
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satkit.formats.cnf import Cnf
from satkit.formats.dimacs import as_cnf, read_dimacs
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError, Stopped

CLAUSES = [[1, -2, 1], [], [3, -3], [-100]]
FLAT = [literal for clause in CLAUSES for literal in [*clause, 0]]
ROWS = [[1, -2, 3], [-4, 5, 6]]


class Three:
    def __index__(self):
        return 3


@pytest.mark.parametrize(
    "source",
    [
        CLAUSES,
        tuple(map(tuple, CLAUSES)),
        (iter(clause) for clause in CLAUSES),
        [np.array(clause, dtype=np.int16) for clause in CLAUSES],
        np.array(CLAUSES, dtype=object),
        as_cnf(CLAUSES),
        *(array.array(code, FLAT) for code in "bhilq"),
        *(np.array(FLAT, dtype=kind) for kind in ("i1", "<i2", ">i2", ">i4", "<i8", ">i8")),
        np.repeat(FLAT, 3)[::3],
        np.array(FLAT[::-1])[::-1],
        np.frombuffer(b"x" + array.array("i", FLAT).tobytes(), dtype=np.intc, offset=1),
        (ctypes.c_int * len(FLAT))(*FLAT),
    ],
)
def test_every_kind_of_source_gives_the_clauses_as_written(source):
    cnf = as_cnf([[7]])
    cnf.add_clauses(source)
    assert list(cnf) == [[7], *CLAUSES]
    assert (len(cnf), cnf.num_vars) == (5, 100)


@pytest.mark.parametrize(
    ("source", "clauses"),
    [
        (np.array(ROWS), ROWS),
        (np.asfortranarray(ROWS), ROWS),
        (np.array(ROWS)[::-1, ::2], [[-4, 6], [1, 3]]),
        (np.array([200, 0], dtype=np.uint8), [[200]]),
        (np.zeros((2, 0), dtype=int), [[], []]),
        (np.array([]), []),
        ([{1}, range(1, 3), [Three()]], [[1], [1, 2], [3]]),
    ],
)
def test_rows_and_other_shapes(source, clauses):
    assert list(as_cnf(source)) == clauses


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([[1], [2, 0]], r"clause 2 \[2, 0\]: 0 is not a literal"),
        ([[1], [True]], "clause 2.*bool True is not an integer"),
        ([[np.True_]], "clause 1.*bool"),
        ([[1.0]], "clause 1.*float 1.0"),
        ([["1"]], "clause 1.*str '1'"),
        ([[None]], "clause 1.*None"),
        ([[1], ""], "clause 2: expected an iterable of literals"),
        ([b"12"], "clause 1: expected an iterable of literals"),
        ([{1: False}], "clause 1: expected an iterable of literals"),
        ([1, 2, 0], "clause 1: expected an iterable of literals, not the int 1"),
        (b"1 0", "expected an iterable of clauses"),
        (None, "expected an iterable of clauses"),
        ([[2**28 + 1]], "clause 1.*268435457 is past the limit"),
        ([[-(2**31)]], "past the limit"),
        ([[-(2**63)]], "past the limit"),
        ([[2**32 + 1]], "past the limit"),
        ([[10**5000]], "past the limit"),
        ([[1], [200_000_000], [2]], "clause 2: the numbering is nearly all gaps"),
        (np.array([1, 0, 2]), "clause 2: .*ends with 0"),
        (np.array([[1, 2], [3, 0]]), "clause 2: 0 is not a literal"),
        (np.array([2**64 - 1, 0], dtype=np.uint64), "past the limit"),
        (np.array([1.0, 0.0]), "float values"),
        (np.array([[True]]), "bool values"),
        (np.ones((1, 1, 1), dtype=int), "1 or 2 dimensions"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
    ],
)
def test_a_refusal_names_the_clause_and_changes_nothing(source, message):
    cnf = as_cnf([[5]])
    with pytest.raises(InputError, match=message):
        cnf.add_clauses(source)
    assert (list(cnf), len(cnf), cnf.num_vars) == ([[5]], 1, 5)


def test_a_failing_iterator_changes_nothing():
    cnf = Cnf()
    with pytest.raises(ZeroDivisionError):
        cnf.add_clauses([9 // n] for n in (1, 0))
    with pytest.raises(ZeroDivisionError):
        cnf.add_clause(9 // n for n in (1, 0))
    assert (list(cnf), cnf.num_vars) == ([], 0)


def test_a_source_may_use_the_formula_that_it_feeds():
    cnf = as_cnf([[1]])
    cnf.add_clauses(cnf)
    cnf.add_clauses([-literal for literal in clause] for clause in cnf)
    cnf.add_clause(cnf.add_clause([n]) or n for n in (2, 3))
    assert list(cnf) == [[1], [1], [-1], [-1], [2], [3], [2, 3]]


def test_gaps_are_allowed_within_reason_or_on_request():
    cnf = Cnf()
    cnf.add_clause([1_000_000])
    with pytest.raises(InputError, match="gaps"):
        cnf.add_clause([2**28])
    cnf.add_clause([2**28 - 1], relaxed=True)
    cnf.add_clause([-(2**28)])
    assert cnf.num_vars == 2**28
    assert as_cnf(np.arange(10, 5_000_001, 10).reshape(-1, 2)).num_vars == 5_000_000


def test_assumptions_get_the_same_checks_and_are_not_added():
    cnf = Cnf()
    assert cnf.check_literals(np.array([4, -2]), "assumptions") == [4, -2]
    assert cnf.num_vars == 0
    for bad in ([0], [True], [1.5], "1", [2**28 + 1], [200_000_000], 3):
        with pytest.raises(InputError, match=r"^assumptions"):
            cnf.check_literals(bad, "assumptions")


def test_an_endless_source_meets_the_deadline():
    with pytest.raises(Stopped):
        as_cnf(itertools.repeat([1]), deadline=Deadline(0))


def test_arrays_load_without_numpy():
    script = (
        "import array, sys; from satkit.formats.dimacs import as_cnf;"
        "assert list(as_cnf(array.array('i', [1, 0]))) == [[1]] and 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("clone", [Cnf.copy, copy.copy, lambda c: pickle.loads(pickle.dumps(c))])
def test_copies_are_whole_and_independent(clone):
    cnf = read_dimacs(io.BytesIO(b"p cnf 9 2\n1 -2 0\n\n0\n"), track_lines=True)
    twin = clone(cnf)
    twin.add_clause([3])
    assert (list(twin), twin.num_vars) == ([[1, -2], [], [3]], 9)
    assert [twin.line_of(index) for index in range(3)] == [2, 4, None]
    assert len(cnf) == 2
    assert list(clone(Cnf())) == []


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(st.lists(st.integers(-4, 4).filter(bool), max_size=4), max_size=6),
    st.dictionaries(st.integers(1, 6), st.sampled_from([1, -1])),
)
def test_a_clause_is_satisfied_if_every_completion_satisfies_it(clauses, signs):
    model = [variable * sign for variable, sign in signs.items()]
    choices = ([v * signs[v]] if v in signs else [v, -v] for v in range(1, 5))
    completions = [set(completion) for completion in itertools.product(*choices)]
    falsified = (i for i, c in enumerate(clauses) if any(m.isdisjoint(c) for m in completions))
    assert as_cnf(clauses).first_falsified(model) == next(falsified, -1)


@pytest.mark.parametrize("model", [[1, -1], [1, 99, -99], [1, 0], [True], {1: False}])
def test_a_model_that_is_no_assignment_is_refused(model):
    with pytest.raises(InputError, match="the model"):
        as_cnf([[1]]).first_falsified(model)
