"""What starting up costs, and what writing a binary proof adds. All in CPU time.

Usage: python benchmarks/overheads.py [FILE...]

Each file is solved with and without a proof, which gives the same search, for 20,000 conflicts.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import satkit
from satkit.formats.dimacs import as_cnf


def cpu_of(*command: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def start_up(folder: str) -> None:
    path = Path(folder, "one.cnf")
    path.write_text("p cnf 1 1\n1 0\n")
    solve = str(Path(sys.executable).with_name("satkit")), "solve", str(path)
    baseline = sys.executable, "-c", "import click, pluggy, tomllib"
    pairs = [(cpu_of(*solve), cpu_of(*baseline)) for _ in range(31)]
    ours, theirs = map(median, zip(*pairs, strict=True))
    print(f"start-up: {ours * 1000:.0f} ms against {theirs * 1000:.0f} ms, {ours / theirs:.2f}x")


def proof_writing(folder: str, files: list[str]) -> None:
    totals = dict.fromkeys([None, os.path.join(folder, "proof")], 0.0)
    for number, cnf in enumerate(map(as_cnf, files)):
        for proof in list(totals)[:: 1 if number % 2 else -1]:
            started = time.process_time()
            satkit.solve(cnf, proof=proof, conflict_limit=20_000)
            totals[proof] += time.process_time() - started
    without, written = totals.values()
    print(f"proofs: {written:.1f} s against {without:.1f} s, {written / without:.2f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        start_up(scratch)
        if sys.argv[1:]:
            proof_writing(scratch, sys.argv[1:])
