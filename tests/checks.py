"""Small formulas, their answers by enumeration, and a solve whose answer is checked."""

import functools
import itertools
import random

from hypothesis import strategies as st

import satkit
from satkit.proofs import verify


def literals(max_vars):
    return st.sampled_from([sign * v for v in range(1, max_vars + 1) for sign in (1, -1)])


@st.composite
def formulas(draw, max_vars=12):
    """Random 3-SAT near the threshold, which takes a search, mixed with a few odd clauses.

    Those may be empty, units, tautologies or long, and may repeat a literal.
    """
    num_vars = max_vars - draw(st.integers(0, max_vars - 1))
    odd = st.lists(literals(num_vars), min_size=draw(st.sampled_from([1] * 15 + [0])), max_size=6)
    clauses = draw(st.lists(odd, max_size=6))
    count = round(num_vars * draw(st.sampled_from([4.5, 4, 5, 6, 3, 1, 0])))
    return clauses + random_ksat(num_vars, count, min(3, num_vars), draw(st.integers(0, 2**16)))


def random_ksat(num_vars, num_clauses, k=3, seed=0):
    generator = random.Random(seed)
    return [
        [generator.choice((v, -v)) for v in generator.sample(range(1, num_vars + 1), k)]
        for _ in range(num_clauses)
    ]


def pigeonhole(holes, pigeons=None):
    """Unsatisfiable with the default of one pigeon too many."""
    pigeons = holes + 1 if pigeons is None else pigeons
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(pigeons)]
    rivals = itertools.combinations(seats, 2)
    return seats + [[-a, -b] for one, other in rivals for a, b in zip(one, other, strict=True)]


def refuted_by_search(num_vars):
    """Unsatisfiable, and unlike a pigeonhole formula with nothing for a preprocessor to find."""
    return random_ksat(num_vars, 14 * num_vars, 4)


def count_vars(clauses):
    return max((abs(literal) for clause in clauses for literal in clause), default=0)


def with_units(clauses, units):
    return [*clauses, *([literal] for literal in units)]


def dimacs(clauses):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {count_vars(clauses)} {len(clauses)}", *lines, ""])


@functools.cache
def _columns(num_vars):
    """Bit i of a literal's column says whether it holds in assignment number i."""
    everything = (1 << (1 << num_vars)) - 1
    columns = {0: everything}
    for variable in range(1, num_vars + 1):
        run = 1 << (variable - 1)
        column, width = (1 << run) - 1, 2 * run
        while width < 1 << num_vars:
            column, width = column | column << width, 2 * width
        columns[-variable], columns[variable] = column, everything ^ column
    return columns


def truth_table(clauses, num_vars):
    """Bit i is set if the clauses hold when each variable v takes bit v - 1 of i."""
    assert count_vars(clauses) <= num_vars <= 24
    columns = _columns(num_vars)
    table = columns[0]
    for clause in clauses:
        table &= functools.reduce(int.__or__, map(columns.get, clause), 0)
    return table


def all_models(clauses, num_vars=None):
    """Each model as a list with one literal for each variable, like `Result.model`."""
    num_vars = count_vars(clauses) if num_vars is None else num_vars
    bits = bin(truth_table(clauses, num_vars))[:1:-1]
    return [
        [v if number >> (v - 1) & 1 else -v for v in range(1, num_vars + 1)]
        for number, bit in enumerate(bits)
        if bit == "1"
    ]


def is_satisfiable(clauses, assumptions=()):
    clauses = with_units(clauses, assumptions)
    return truth_table(clauses, count_vars(clauses)) != 0


def check_model(clauses, model):
    assert [abs(literal) for literal in model] == list(range(1, len(model) + 1))
    assert len(model) >= count_vars(clauses)
    true = set(model)
    falsified = [clause for clause in clauses if true.isdisjoint(clause)]
    assert not falsified, f"the model falsifies {falsified[0]}"


def solve_checked(clauses, config="default", assumptions=(), forward=True, **options):
    """`satkit.solve`, with its model or its proof checked. Only a given limit excuses UNKNOWN."""
    result = satkit.solve(clauses, config, assumptions=assumptions, proof=True, **options)
    if result.status is satkit.Status.SAT:
        check_model(with_units(clauses, assumptions), result.model)
    elif result.status is satkit.Status.UNSAT:
        assert set(result.core) <= set(assumptions)
        refuted = with_units(clauses, assumptions)
        verdict = verify(refuted, result.proof, checker="builtin", forward=forward)
        assert verdict, verdict.reason
    else:
        assert any(name.endswith("_limit") for name in options), "UNKNOWN without a limit"
    return result
