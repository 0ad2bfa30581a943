"""Random k-SAT, with fair or biased signs."""

from satkit.lab.generate.stream import Clauses, Stream, check_size
from satkit.support.errors import InputError
from satkit.toolkit.random import Random

# Clauses a variable at which about half of the large formulas have a model.
THRESHOLDS = {1: 0.5, 2: 1.0, 3: 4.26, 4: 9.88, 5: 21.1, 6: 43.4, 7: 87.8}


def random_ksat(
    seed: int,
    variables: int,
    k: int,
    ratio: float | None = None,
    clauses: int | None = None,
    positive: float = 0.5,
) -> Stream:
    """Each clause has k different variables. Clauses are drawn independently, so may repeat."""
    if k > check_size(variables):
        raise InputError(f"--k {k} needs at least {k} variables, not {variables}")
    if clauses is None:
        if ratio is None and k not in THRESHOLDS:
            raise InputError(f"--k {k} has no default ratio; give --ratio or --clauses")
        clauses = round(variables * (THRESHOLDS[k] if ratio is None else ratio))
    return Stream(variables, clauses, draw_clauses(Random(seed), variables, k, clauses, positive))


def draw_clauses(random: Random, variables: int, k: int, count: int, positive: float) -> Clauses:
    for _ in range(count):
        chosen: dict[int, None] = {}
        while len(chosen) < k:
            chosen[1 + random.below(variables)] = None
        yield [v if random.uniform() < positive else -v for v in chosen]
