"""Print the results of `satkit bench` as Markdown tables: in all, and by family.

Usage: python benchmarks/families.py RESULTS.jsonl
"""

import json
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean, geometric_mean


def is_solved(run: dict) -> bool:
    return run["outcome"] in ("SAT", "UNSAT")


def cost(run: dict) -> float:
    return run["cpu_time"] if is_solved(run) else 2 * run["limits"]["time"]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def main(path: str) -> None:
    by_solver = defaultdict(list)
    for line in Path(path).read_text().splitlines():
        run = json.loads(line)
        by_solver[run["solver"]["name"]].append(run)
    solvers = sorted(by_solver, key=lambda name: fmean(map(cost, by_solver[name])))
    row("solver", "solved", "PAR-2", "geometric mean")
    for name in solvers:
        costs = [max(cost(run), 0.01) for run in by_solver[name]]
        solved = sum(map(is_solved, by_solver[name]))
        row(name, solved, f"{fmean(costs):.2f}", f"{geometric_mean(costs):.2f}")
    print()
    row("family", "files", *solvers)
    for family in sorted({run["instance"]["family"] for run in by_solver[solvers[0]]}):
        groups = [
            [run for run in by_solver[name] if run["instance"]["family"] == family]
            for name in solvers
        ]
        cells = (f"{fmean(map(cost, runs)):.1f} ({sum(map(is_solved, runs))})" for runs in groups)
        row(family, len(groups[0]), *cells)


if __name__ == "__main__":
    main(*sys.argv[1:])
