"""The time of `2sat` and `horn` at 100,000 and a million clauses, beside the kernel's.

Usage: python benchmarks/linear.py

Each figure is the least CPU time of three runs, from a formula in memory to the checked model.
"""

import random
import time

import satkit
from satkit.formats.dimacs import as_cnf


def chain(size: int) -> list[list[int]]:
    """Implications written last to first, which makes a pass over all clauses find just one."""
    return [*([-v, v + 1] for v in range(size - 1, 0, -1)), [1]]


def planted_pairs(size: int) -> list[list[int]]:
    """Two clauses a variable, each true if all variables are."""
    draw, variables = random.Random(0), range(1, size // 2 + 1)
    pairs = (draw.sample(variables, 2) for _ in range(size))
    return [[a, draw.choice((b, -b))] for a, b in pairs]


def rules(size: int) -> list[list[int]]:
    """Each variable follows from two random earlier ones."""
    draw = random.Random(0)
    clauses = [[-draw.randrange(1, v), -draw.randrange(1, v), v] for v in range(2, size + 1)]
    draw.shuffle(clauses)
    return [*clauses, [1]]


def seconds_for(cnf: object, algorithm: str) -> float:
    started = time.process_time()
    assert satkit.solve(cnf, algorithm=algorithm)
    return time.process_time() - started


def main() -> None:
    print("| algorithm | formula | 100,000 | 1,000,000 | ratio | ratio of `cdcl` |")
    for algorithm, make in [
        ("2sat", chain),
        ("2sat", planted_pairs),
        ("horn", chain),
        ("horn", rules),
    ]:
        formulas = [as_cnf(make(size)) for size in (10**5, 10**6)]
        ours, kernel = (
            [min(seconds_for(cnf, name) for _ in range(3)) for cnf in formulas]
            for name in (algorithm, "cdcl")
        )
        print(
            f"| `{algorithm}` | {make.__name__} | {ours[0]:.2f} s | {ours[1]:.2f} s "
            f"| {ours[1] / ours[0]:.1f} | {kernel[1] / kernel[0]:.1f} |"
        )


if __name__ == "__main__":
    main()
