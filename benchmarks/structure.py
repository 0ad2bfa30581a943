"""Count the formulas that `default` refutes with a proof that an outside checker accepts.

    python benchmarks/structure.py FOLDER --format dsr [--shuffle SEED]

It needs drat-trim or dsr-trim on PATH. Two files run at a time, and times are on the clock.
"""

import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import click
import shuffle

from satkit.lab.instances import Instance, find_instances, unpack


def seconds_until(answer: str, command: list[str], limit: float) -> float | None:
    started = time.perf_counter()
    try:
        output = subprocess.run(command, capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return None
    if answer not in output.splitlines():
        raise click.ClickException(f"{' '.join(command)} did not say {answer}")
    return time.perf_counter() - started


def certify(instance: Instance, kind: str, limit: float, check_limit: float) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        formula = str(unpack(instance.path, instance.name, Path(folder)).path)
        proof = f"{folder}/proof.{kind}"
        command = [sys.executable, "-m", "satkit", "solve", formula, proof]
        solving = seconds_until("s UNSATISFIABLE", command, limit)
        verdict = "s VERIFIED UNSAT" if kind == "dsr" else "s VERIFIED"
        checking = solving and seconds_until(verdict, [f"{kind}-trim", formula, proof], check_limit)
    cells = ("timeout" if each is None else f"{each:.1f}" for each in (solving, checking))
    print(f"| {instance.name} | {' | '.join(cells)} |", flush=True)
    return checking is not None


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False))
@click.option("--format", "kind", type=click.Choice(["drat", "dsr"]), default="drat")
@click.option("--shuffle", "seed", help="Run on copies shuffled by this seed.")
@click.option("--time-limit", default=30.0, help="Seconds for satkit.")
@click.option("--check-limit", default=300.0, help="Seconds for the checker.")
def main(folder: str, kind: str, seed: str | None, time_limit: float, check_limit: float) -> None:
    run = partial(certify, kind=kind, limit=time_limit, check_limit=check_limit)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        if seed is not None:
            shuffle.main(folder, folder := f"{scratch}/shuffled", seed)
        certified = list(pool.map(run, find_instances([folder])))
    print(f"{sum(certified)} of {len(certified)} are certified")


if __name__ == "__main__":
    main()
