"""Measure reading, loading, checking and printing formulas, and the cost of refusals.

    python benchmarks/reading.py [files] [refusals] [python]

Needs Linux, NumPy and PySAT. Kissat is compared if it is on PATH. Times are CPU seconds, the
best of three, and each file is read by a fresh process.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from pysat.solvers import Solver

from satkit.formats.dimacs import as_cnf, write_dimacs
from satkit.formats.solution import write_model

CLAUSES_PER_MEGABYTE = 41_000
REPEATS = 3

# Prints the CPU time of reading, the peak megabytes before and after, and the outcome.
READ_ONE = """
import itertools, re, sys, time
from satkit.formats.dimacs import read_dimacs
from satkit.support.errors import InputError

def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6

class Stream:
    def __init__(self, start, unit):
        self.pieces = itertools.chain([start.encode()], itertools.repeat(unit.encode() * 32768))
    def read(self, size):
        return next(self.pieces)

source = sys.argv[1] if len(sys.argv) == 2 else Stream(*sys.argv[1:])
before, start = peak(), time.process_time()
try:
    read_dimacs(source, track_lines=len(sys.argv) > 2)
    outcome = "read"
except InputError:
    outcome = "refused"
print(time.process_time() - start, before, peak(), outcome)
"""

REFUSALS = {  # how each file starts, and what then repeats for ever
    "p cnf 99999999999 1": ("p cnf 99999999999 1\n1 0\n", ""),
    "a literal of 40 digits": (f"p cnf 1 1\n{'9' * 40} 0\n", ""),
    "variable 200,000,000 in three clauses": ("p cnf 200000000 3\n1 0\n2 0\n200000000 0\n", ""),
    "an endless number": ("p cnf 1 1\n", "1"),
    "an endless comment": ("c ", "x"),
    "an endless clause": ("p cnf 1 1\n", "1 "),
    "an endless line of clauses": ("p cnf 1 1\n", "1 0 "),
}


def random_clauses(count: int, variables: int) -> np.ndarray:
    random = np.random.default_rng(1)
    return (1_000_000 - random.integers(1, variables, (count, 3))) * random.choice(
        [-1, 1], (count, 3)
    )


def read_in_child(expected: str, *arguments: str) -> tuple[float, float, float]:
    runs = []
    for _ in range(REPEATS):
        output = subprocess.check_output([sys.executable, "-c", READ_ONE, *arguments], text=True)
        seconds, before, after, outcome = output.split()
        assert outcome == expected, arguments
        runs.append((float(seconds), float(before), float(after)))
    return min(runs)


def kissat_seconds(path: Path) -> float:
    child = subprocess.Popen(["kissat", "-q", path], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(status) == 20
    return usage.ru_utime + usage.ru_stime


def best_time(action: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        kept = action()  # Freeing it is not part of the work.
        times.append(time.process_time() - start)
        del kept
    return min(times)


def measure_files() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for megabytes in (6, 60):
            # After an empty clause Kissat still parses the rest, but neither stores nor solves it.
            # With few variables, its table of them stays in the cache.
            cnf = as_cnf([[]])
            cnf.add_clauses(random_clauses(megabytes * CLAUSES_PER_MEGABYTE, 1000))
            write_dimacs(cnf, path)
            seconds, before, after = read_in_child("read", str(path))
            size = path.stat().st_size / 1e6
            line = f"read {size:.1f} MB: {seconds:.3f} s, +{after - before:.1f} MB"
            if shutil.which("kissat"):
                peer = min(kissat_seconds(path) for _ in range(REPEATS))
                line += f"; Kissat {peer:.3f} s, ratio {seconds / peer:.2f}"
            print(line)


def measure_refusals() -> None:
    for name, arguments in REFUSALS.items():
        seconds, _, peak = read_in_child("refused", *arguments)
        print(f"refuse {name}: {seconds:.3f} s, peak {peak:.0f} MB")


def measure_python() -> None:
    rows = np.abs(random_clauses(1_000_000, 1_000_000)) * [1, -1, -1]
    lists = rows.tolist()
    ours = best_time(lambda: as_cnf(lists))
    print(f"load a million clauses from lists: {ours:.3f} s")
    for name in ("cadical195", "minisat22"):
        peer = best_time(lambda name=name: Solver(name=name, bootstrap_with=lists))
        print(f"  PySAT's {name}, with watches: {peer:.3f} s, ratio {ours / peer:.2f}")
    print(f"load them from an array: {best_time(lambda: as_cnf(rows)):.3f} s")
    cnf = as_cnf(rows)
    model = list(range(1, 1_000_000))
    assert cnf.first_falsified(model) == -1
    print(f"check a model of them: {best_time(lambda: cnf.first_falsified(model)):.3f} s")
    print(f"write them: {best_time(lambda: write_dimacs(cnf, io.BytesIO())):.3f} s")
    model = list(range(-10_000_000, 0))
    print(f"print ten million values: {best_time(lambda: write_model(model, io.BytesIO())):.3f} s")


if __name__ == "__main__":
    parts = {"files": measure_files, "refusals": measure_refusals, "python": measure_python}
    for part in sys.argv[1:] or parts:
        parts[part]()
