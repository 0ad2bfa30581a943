"""Run satkit's default preset and Kissat on a folder, and print the README's headline figures.

`satkit bench` makes the runs, and resumes from RESULTS.jsonl. It needs the extra `lab`, and kissat
on PATH. Every ratio is satkit's figure over Kissat's.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import click
import shuffle

from satkit.lab import summary
from satkit.lab.intervals import geometric_ratio
from satkit.lab.labels import labelled
from satkit.lab.reporting import plots
from satkit.lab.reporting.reading import read_records
from satkit.lab.reporting.runs import Runs
from satkit.lab.reporting.selection import Selection, case_of, name_of
from satkit.lab.results import Record

Pair = tuple[Record, Record]


def bench(folder: Path, results: str, seed: int, flags: list[str]) -> None:
    solvers = ["--config", "default", "--external", "Kissat=kissat --seed={seed} {}"]
    command = ["satkit", "bench", str(folder), *solvers, "--seed", str(seed), "-o", results]
    if code := subprocess.call([sys.executable, "-m", *command, *flags], stdout=sys.stderr):
        sys.exit(code)


def load(results: str) -> list[Record]:
    selection = Selection(labelled(read_records(results)[0]), ["default", "Kissat"])
    for remark in selection.remarks:
        print(remark, file=sys.stderr)
    for record in selection.records:
        if name_of(record) == "default":
            record["solver"]["name"] = "satkit"
    return summary.judged(selection.records)


def paired(records: list[Record]) -> list[Pair]:
    peers = {case_of(each): each for each in records if name_of(each) == "Kissat"}
    return [(each, peers[case_of(each)]) for each in records if name_of(each) == "satkit"]


def print_standings(runs: Runs) -> None:
    print(f"| solver | solved, of {runs.num_cases} | SAT | UNSAT | wrong | PAR-2 |")
    print("|---|---|---|---|---|---|")
    for name, outcomes, par2, _ in summary.rank(runs.records):
        counts = outcomes["SAT"], outcomes["UNSAT"], outcomes["wrong"]
        print(f"| {name}", sum(counts[:2]), *counts, f"{par2:.2f} |", sep=" | ")
    print(f"\nPAR-2 {runs.resampled.ratio(*map(runs.solvers.index, ['satkit', 'Kissat']))}.")


def print_times(pairs: list[Pair]) -> None:
    refuted = [(ours, peer) for ours, peer in pairs if peer["outcome"] == "UNSAT"]
    times = [
        summary.noticeable(ours["cpu_time"]) / summary.noticeable(peer["cpu_time"])
        for ours, peer in refuted
        if ours["outcome"] == "UNSAT"
    ]
    if len(times) > 1:
        print(
            f"CPU time on the {len(times)} UNSAT runs that both solve: {geometric_ratio(times)}, "
            f"and from {min(times):.2f} to {max(times):.2f} by file."
        )
    slow = sum(ours["cpu_time"] > 5 * peer["cpu_time"] + 1 for ours, peer in refuted)
    print(f"UNSAT runs that take over 5 times Kissat's time plus a second: {slow}.")


def print_memory(pairs: list[Pair]) -> None:
    """satkit's smallest peak stands for what Python itself needs."""
    base = min(ours["peak_memory"] for ours, _ in pairs)
    whole = [ours["peak_memory"] / peer["peak_memory"] for ours, peer in pairs]
    print(f"Peak memory on all {len(pairs)} runs: median {median(whole):.2f}x.")
    if large := [
        (ours["peak_memory"] - base) / peer["peak_memory"]
        for ours, peer in pairs
        if peer["peak_memory"] >= 25
    ]:
        print(
            f"Above {base:.0f} MB, on the {len(large)} runs where Kissat needs 25 MB or more: "
            f"median {median(large):.2f}x, at most {max(large):.2f}x."
        )


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("results", metavar="RESULTS.jsonl")
@click.option("--time-limit", default=60.0, show_default=True, help="CPU seconds for a run.")
@click.option("--jobs", default=2, show_default=True, help="Runs at a time.")
@click.option(
    "--shuffle", "seed", type=int, help="Run on copies shuffled by this seed, and with it."
)
@click.option("--verify", is_flag=True, help="Check satkit's proofs. Writing them is timed.")
@click.option("--cactus", type=click.Path(path_type=Path), help="Draw the plot into this SVG file.")
def main(
    folder: Path,
    results: str,
    time_limit: float,
    jobs: int,
    seed: int | None,
    verify: bool,
    cactus: Path | None,
) -> None:
    flags = ["--time-limit", str(time_limit), "--jobs", str(jobs), *["--verify"] * verify]
    with tempfile.TemporaryDirectory() as scratch:
        if seed is not None:
            shuffle.main(str(folder), f"{scratch}/shuffled", str(seed))
            folder = Path(scratch, "shuffled")
        bench(folder, results, seed or 0, flags)
    records = load(results)
    runs = Runs(records)
    print_standings(runs)
    print_times(paired(records))
    print_memory(paired(records))
    if cactus:
        cactus.write_bytes(plots.cactus(runs, "svg"))


if __name__ == "__main__":
    main()
