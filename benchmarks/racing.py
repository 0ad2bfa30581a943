"""Compare `satkit solve --jobs 2` with `--jobs 1`: PAR-2 on the clock, one run at a time.

    python benchmarks/racing.py CORPUS/benchmarks --time-limit 30 --results racing.jsonl

A run that gives no answer in time counts as twice the limit. Each file is unpacked first, and a
run's time includes start-up and reading. With --results, runs already in that file are not
repeated, so the two sides can be measured apart with --only. The machine must be otherwise idle.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

import click

from satkit.lab.instances import find_instances, unpack

STATUSES = {10: "SAT", 20: "UNSAT", 0: "UNKNOWN"}


def run_once(formula: Path, jobs: int, time_limit: float, seed: int) -> dict[str, Any]:
    flags = [f"--jobs={jobs}", f"--time-limit={time_limit}", f"--seed={seed}", "--quiet"]
    command = [sys.executable, "-m", "satkit", "solve", str(formula), *flags]
    started = time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True, timeout=time_limit + 60)
    seconds = time.perf_counter() - started
    if run.returncode not in STATUSES or "dropped out" in run.stderr:
        raise click.ClickException(f"{' '.join(command)}: {run.stderr.strip() or run.returncode}")
    winner = run.stdout.partition("c winner: ")[2].partition("\n")[0]
    return {"status": STATUSES[run.returncode], "seconds": seconds, "winner": winner}


def is_solved(run: dict[str, Any]) -> bool:
    return run["status"] != "UNKNOWN" and run["seconds"] <= run["time_limit"]


def report(runs: list[dict[str, Any]], num_files: int, jobs: int) -> None:
    par2 = {}
    for side in (1, jobs):
        ours = [run for run in runs if run["jobs"] == side]
        if len(ours) == num_files:
            scores = [run["seconds"] if is_solved(run) else 2 * run["time_limit"] for run in ours]
            par2[side] = sum(scores) / num_files
            solved = sum(map(is_solved, ours))
            click.echo(f"--jobs {side}: {solved} of {num_files} solved, PAR-2 {par2[side]:.2f} s")
    for winner, wins in Counter(run["winner"] for run in runs if run["winner"]).most_common():
        click.echo(f"{wins} won by {winner}")
    if len(par2) == 2:
        click.echo(f"ratio: {par2[jobs] / par2[1]:.3f}")


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True))
@click.option("--time-limit", default=30.0, help="Seconds for each run.")
@click.option("--jobs", type=click.IntRange(min=2), default=2, help="The size of the race.")
@click.option("--seed", default=0)
@click.option("--only", type=click.Choice(["single", "race"]), help="Run one side only.")
@click.option("--results", type=click.Path(path_type=Path), help="Keep each run in this file.")
def main(
    folder: str, time_limit: float, jobs: int, seed: int, only: str | None, results: Path | None
) -> None:
    instances = find_instances([folder])
    lines = results.read_text().splitlines() if results and results.exists() else []
    names = {instance.name for instance in instances}
    runs = [
        run
        for run in map(json.loads, lines)
        if (run["time_limit"], run["seed"]) == (time_limit, seed)
        and run["jobs"] in (1, jobs)
        and run["file"] in names
    ]
    sides = {"single": [1], "race": [jobs], None: [1, jobs]}[only]
    for instance in instances:
        done = {run["jobs"] for run in runs if run["file"] == instance.name}
        if done.issuperset(sides):
            continue
        with tempfile.TemporaryDirectory(prefix="satkit-") as scratch:
            formula = unpack(instance.path, instance.name, Path(scratch)).path
            for side in (side for side in sides if side not in done):
                run = {"file": instance.name, "jobs": side, "time_limit": time_limit, "seed": seed}
                runs.append(run := run | run_once(formula, side, time_limit, seed))
                click.echo("{file:<44}{jobs:>3} {status:<8}{seconds:>7.2f}  {winner}".format(**run))
                if results:
                    with results.open("a") as file:
                        print(json.dumps(run), file=file)
        answers = {run["status"] for run in runs if run["file"] == instance.name}
        if {"SAT", "UNSAT"} <= answers | {instance.expected}:
            raise click.ClickException(f"{instance.name}: the answers contradict each other")
    report(runs, len(instances), jobs)


if __name__ == "__main__":
    main()
