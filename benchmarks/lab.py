"""What `satkit bench` adds to a run, and how long a report on 10,000 runs takes.

Usage: python benchmarks/lab.py
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 100
SATKIT = [sys.executable, "-m", "satkit"]


def seconds_for(commands: list[list[str]], folder: str) -> float:
    started = time.perf_counter()
    for command in commands:
        if subprocess.run(command, cwd=folder, capture_output=True).returncode not in (0, 10):
            sys.exit(f"failed: {command}")
    return time.perf_counter() - started


def made_up(template: dict, solvers: int, instances: int) -> list[dict]:
    draw, records = random.Random(0), []
    for number in range(instances):
        features = {name: draw.uniform(1, 1000) for name in template["instance"]["features"]}
        names = {"name": f"{number}.cnf", "sha256": str(number), "family": str(number % 20)}
        instance = template["instance"] | names | {"features": features}
        for solver in map(str, range(solvers)):
            seconds = min(draw.lognormvariate(features["variables"] / 200, 1), 60)
            result = {"outcome": "SAT" if seconds < 60 else "timeout", "cpu_time": seconds}
            named = {"instance": instance, "solver": template["solver"] | {"name": solver}}
            records.append(template | named | result)
    return records


def main(folder: str) -> None:
    Path(folder, "f.cnf").write_text("p cnf 1 1\n1 0\n")
    alone = seconds_for([[*SATKIT, "solve", "f.cnf", "--json"]] * RUNS, folder)
    seeds = [f"--seed={seed}" for seed in range(RUNS)]
    benched = seconds_for([[*SATKIT, "bench", "f.cnf", *seeds, "-o", "r.jsonl"]], folder)
    print(f"bench adds {(benched - alone) / RUNS:.3f} s to a run of {alone / RUNS:.3f} s")

    template = json.loads(Path(folder, "r.jsonl").read_text().splitlines()[0])
    for solvers in (4, 20):
        lines = map(json.dumps, made_up(template, solvers, 10_000 // solvers))
        Path(folder, "many.jsonl").write_text("\n".join(lines))
        seconds = seconds_for([[*SATKIT, "report", "many.jsonl", "-o", "report.html"]], folder)
        print(f"a report on 10,000 runs of {solvers} solvers takes {seconds:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
