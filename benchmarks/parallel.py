"""Time two cores on one unsatisfiable formula against one core, and simulate more workers.

    python benchmarks/parallel.py FILE... [--method share] [--method split] [-- FLAGS FOR THOSE]

Each run is a whole process, one at a time, so the machine must be otherwise idle. A ratio is to the
run with one job. The simulation replays the cubes of the run with --split, with their recorded CPU
times, and with the cost of a call as measured on a Dask cluster on this machine. It leaves out that
more workers would each have learned less. It needs the extra `lab`.
"""

import heapq
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from satkit.executors.cluster import DaskExecutor

METHODS = {"race": [], "share": ["--share"], "split": ["--split"]}
Cube = tuple[int, ...]


class Times(NamedTuple):
    wall: float
    cpu: float


class Dispatch(NamedTuple):
    """Seconds for a call: until it is back, and for which the client and the scheduler are busy."""

    latency: float
    service: float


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


def measure_dispatch(calls: int = 300) -> Dispatch:
    from distributed import LocalCluster

    cluster = LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None)
    with cluster, DaskExecutor(cluster.scheduler_address, "cube", "") as executor:
        started = time.perf_counter()
        for _ in range(calls):
            executor.outcome(executor.call(int))
        latency, started = (time.perf_counter() - started) / calls, time.process_time()
        for future in [executor.call(int) for _ in range(calls)]:
            executor.outcome(future)
        return Dispatch(latency, (time.process_time() - started) / calls)


def read_tree(journal: Path) -> tuple[dict[Cube, float], dict[Cube, list[Cube]]]:
    """The time of each cube that was worked on, and the cubes that its split made available."""
    seconds: dict[Cube, float] = defaultdict(float)
    for event in map(json.loads, journal.read_text().splitlines()[2:]):
        seconds[tuple(event["cube"])] += event["seconds"]
    children: dict[Cube, list[Cube]] = defaultdict(list)
    for cube in filter(None, seconds):
        prefixes = (cube[:length] for length in reversed(range(len(cube))))
        children[next(prefix for prefix in prefixes if prefix in seconds)].append(cube)
    return seconds, children


def replay(journal: Path, workers: int, dispatch: Dispatch) -> float:
    seconds, children = read_tree(journal)
    waiting, running, now = [()], [], 0.0
    while waiting or running:
        while waiting and len(running) < workers:
            cube = waiting.pop()
            heapq.heappush(running, (now + dispatch.latency + seconds[cube], cube))
        finish, cube = heapq.heappop(running)
        now = max(now + dispatch.service, finish)
        waiting += children[cube]
    return now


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
        columns += ["speed-up on 64", "on 1,000"]
    print("| file", *columns, sep=" | ", end=" |\n")
    rows = []
    for path in (Path(each) for each in arguments if each not in flags):
        one = timed(path, [], time_limit)
        rows.append(row := [one.wall])
        with tempfile.TemporaryDirectory() as folder:
            for method in methods:
                kept = [f"--checkpoint={folder}"] * (method == "split")
                two = timed(path, ["--jobs=2", *METHODS[method], *kept, *flags], time_limit)
                row += [two.wall / one.wall, two.cpu / one.cpu]
            if "split" in methods:
                start = timed(path, ["--split", "--conflict-limit=0", *flags], time_limit).wall / 2
                journal = Path(folder, "journal.jsonl")
                row += [one.wall / (start + replay(journal, n, dispatch)) for n in (64, 1000)]
        print_row(path.name.partition(".cnf")[0], row)
    print_row("geometric mean", list(map(statistics.geometric_mean, zip(*rows, strict=True))))


if __name__ == "__main__":
    main()
