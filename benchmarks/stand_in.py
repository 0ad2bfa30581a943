"""Time satkit as a stand-in for PySAT: RC2 on a folder of WCNF files, and a tiny solver.

    python benchmarks/stand_in.py FOLDER

Times are CPU times without the reading. RC2's are medians of three runs, against its default.
"""

import statistics
import sys
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import pysat.solvers
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from satkit.compat import pysat as stand_in


def optimise(formula: WCNF) -> tuple[int, float]:
    started = time.process_time()
    with RC2(formula) as maxsat:
        maxsat.compute()
        return maxsat.cost, time.process_time() - started


def compare(path: Path) -> tuple[float, float]:
    formula, ours, theirs = WCNF(from_file=str(path)), [], []
    for _ in range(3):
        theirs.append(optimise(formula.copy()))
        with stand_in.install():
            ours.append(optimise(formula.copy()))
    if len({cost for cost, _ in ours + theirs}) != 1:
        sys.exit(f"{path}: the costs differ")
    return statistics.median(s for _, s in ours), statistics.median(s for _, s in theirs)


def milliseconds_for_three_clauses(make: Callable) -> float:
    def once() -> None:
        with make(name="cadical195", bootstrap_with=[[1, 2], [-1, 2], [-2, 3]]) as solver:
            solver.solve()

    return min(timeit.repeat(once, timer=time.process_time, number=1000, repeat=5))


def print_row(name: str, ours: float, theirs: float) -> None:
    print(f"| {name} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |", flush=True)


def main(folder: str) -> None:
    times = []
    for path in sorted(Path(folder).glob("*.wcnf*")):
        times.append(compare(path))
        print_row(path.name, *times[-1])
    print_row("RC2 in all, s", *map(sum, zip(*times, strict=True)))
    solvers = stand_in.Solver, pysat.solvers.Solver
    print_row("three clauses, ms", *map(milliseconds_for_three_clauses, solvers))


if __name__ == "__main__":
    main(*sys.argv[1:])
