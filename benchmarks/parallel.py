"""Time two cores on one unsatisfiable formula against one core, and simulate more workers.

    python benchmarks/parallel.py FILE... [--method share] [--method split] [-- FLAGS FOR THOSE]

Each run is a whole process, one at a time, so the machine must be otherwise idle. A ratio is to the
run with one job. The simulation replays the cubes of a run with --split and 64 jobs, with their
recorded CPU times, and with the cost of a call as measured on a Dask cluster on this machine. The
speed-up of the cubes is over their time in all. That of the whole run, which includes the start, is
over one job, and so counts that each of many workers learns less. It needs the extra `lab`.
"""

import logging
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click
from replay import Dispatch, Recording

from satkit.executors.cluster import DaskExecutor

METHODS = {"race": [], "share": ["--share"], "split": ["--split"]}
BATCH = 16


class Times(NamedTuple):
    wall: float
    cpu: float


def timed(path: Path, flags: Sequence[str], limit: float) -> Times:
    """A run without an answer counts as twice the limit."""
    command = [sys.executable, "-m", "satkit", "solve", str(path), f"--time-limit={limit}", *flags]
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True)
    wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode not in (0, 20):
        raise click.ClickException(f"{path}: {run.stderr or 'it is satisfiable'}")
    factor = 1 if run.returncode else 2
    return Times(factor * wall, factor * (sum(after[:2]) - sum(before[:2])))


def measure_dispatch(rounds: int = 100) -> Dispatch:
    """A busy client sends its calls in batches. It works at the same time as the scheduler."""
    from distributed import SubprocessCluster

    def call(count: int) -> None:
        for _ in range(rounds):
            for future in executor.call_all([int] * count):
                executor.outcome(future)

    def cpu_times() -> list[float]:
        return [time.process_time(), executor.client.run_on_scheduler(time.process_time)]

    options = {"host": "127.0.0.1", "silence_logs": logging.ERROR}
    cluster = SubprocessCluster(n_workers=1, threads_per_worker=BATCH, **options)
    with cluster, DaskExecutor(cluster.scheduler_address, "cube", "") as executor:
        started = time.perf_counter()
        call(1)
        latency, before = (time.perf_counter() - started) / rounds, cpu_times()
        call(BATCH)
        busy = (after - start for start, after in zip(before, cpu_times(), strict=True))
        return Dispatch(latency, *(each / rounds / BATCH for each in busy))


def record(path: Path, flags: Sequence[str], limit: float) -> Recording:
    with tempfile.TemporaryDirectory() as folder:
        run = timed(path, ["--jobs=64", "--split", f"--checkpoint={folder}", *flags], limit)
        if run.wall > limit:
            raise click.ClickException(f"{path}: 64 jobs need a higher --time-limit")
        return Recording(Path(folder, "journal.jsonl"))


def print_row(name: str, cells: Sequence[float]) -> None:
    print(f"| {name}", *(f"{cell:.2f}" for cell in cells), sep=" | ", end=" |\n", flush=True)


@click.command(help=__doc__)
@click.argument("arguments", nargs=-1, required=True)
@click.option("--method", "methods", multiple=True, default=METHODS, type=click.Choice(METHODS))
@click.option("--time-limit", default=120.0, help="Seconds for each run.")
def main(arguments: Sequence[str], methods: Sequence[str], time_limit: float) -> None:
    flags = [each for each in arguments if each.startswith("--")]
    columns = ["one job, s", *(f"{each}: {kind}" for each in methods for kind in Times._fields)]
    if "split" in methods:
        print(dispatch := measure_dispatch())
        columns += ["64 workers: cubes", "whole run", "1,000 workers: cubes", "whole run"]
    print("| file", *columns, sep=" | ", end=" |\n")
    rows = []
    for path in (Path(each) for each in arguments if each not in flags):
        one = timed(path, [], time_limit)
        rows.append(row := [one.wall])
        for method in methods:
            two = timed(path, ["--jobs=2", *METHODS[method], *flags], time_limit)
            row += [two.wall / one.wall, two.cpu / one.cpu]
        if "split" in methods:
            start = timed(path, ["--split", "--conflict-limit=0", *flags], time_limit).wall / 2
            cubes = record(path, flags, time_limit)
            for seconds in (cubes.replay(workers, dispatch) for workers in (64, 1000)):
                row += [cubes.total / seconds, one.wall / (start + seconds)]
        print_row(path.name.partition(".cnf")[0], row)
    print_row("geometric mean", list(map(statistics.geometric_mean, zip(*rows, strict=True))))


if __name__ == "__main__":
    main()
