"""Compare the built-in DRAT checker with drat-trim, on Kissat's proofs.

    python benchmarks/checking.py prove CORPUS/benchmarks proofs/
    python benchmarks/checking.py check proofs/ [NAME...]
    python benchmarks/checking.py report proofs/

`prove` and `check` skip what they have already done, so a run can be split. Each checker runs in
a process of its own, whose CPU time and peak memory include its start-up. Linux only.
"""

import csv
import json
import lzma
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click

SATKIT = str(Path(sys.executable).with_name("satkit"))
CHECKERS = {
    "builtin": lambda formula, proof: [SATKIT, "verify", formula, proof, "--checker=builtin"],
    "drat-trim": lambda formula, proof: ["drat-trim", formula, proof, "-i", "-w"],
}
FOLDER = click.Path(file_okay=False, path_type=Path)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@click.argument("benchmarks", type=FOLDER)
@click.argument("folder", type=FOLDER)
@click.option("--time-limit", default=30, help="Kissat's seconds for each file.")
def prove(benchmarks: Path, folder: Path, time_limit: int) -> None:
    """Unpack the UNSAT files of BENCHMARKS/index.tsv into FOLDER, each with its proof."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = csv.DictReader((benchmarks / "index.tsv").read_text().splitlines(), delimiter="\t")
    for name in (row["file"] for row in rows if row["status"] == "UNSAT"):
        formula = folder / name.removesuffix(".xz")
        proof, partial = formula.with_suffix(".drat"), formula.with_suffix(".partial")
        if proof.exists():
            continue
        formula.write_bytes(lzma.decompress((benchmarks / name).read_bytes()))
        command = ["kissat", "-q", f"--time={time_limit}", str(formula), str(partial)]
        if subprocess.run(command, stdout=subprocess.DEVNULL).returncode == 20:
            partial.rename(proof)
        else:
            partial.unlink(missing_ok=True)
            click.echo(f"{name}: no proof within {time_limit} s")


def measure(command: list[str]) -> dict[str, float]:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode or b"s VERIFIED" not in output.splitlines():
        raise click.ClickException(f"not verified: {' '.join(command)}")
    return {"seconds": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss / 1024}


def compare(proof: Path) -> None:
    files = str(proof.with_suffix(".cnf")), str(proof)
    figures = {name: measure(command(*files)) for name, command in CHECKERS.items()}
    proof.with_suffix(".json").write_text(json.dumps(figures))


@main.command()
@click.argument("folder", type=FOLDER)
@click.argument("names", nargs=-1)
@click.option("--jobs", default=2, help="How many files are checked at a time.")
def check(folder: Path, names: tuple[str, ...], jobs: int) -> None:
    """Run both checkers on the proofs in FOLDER, or on those with the given NAMES."""
    proofs = [folder / f"{name}.drat" for name in names] or list(folder.glob("*.drat"))
    waiting = [proof for proof in proofs if not proof.with_suffix(".json").exists()]
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(compare, sorted(waiting, key=os.path.getsize, reverse=True)))


@main.command()
@click.argument("folder", type=FOLDER)
def report(folder: Path) -> None:
    """Print the figures that `check` left in FOLDER."""
    results = {path.stem: json.loads(path.read_text()) for path in sorted(folder.glob("*.json"))}
    if not results:
        raise click.ClickException(f"{folder} has no figures: run `check` first")
    rows = {
        name: [figures[checker][key] for key in ("seconds", "megabytes") for checker in CHECKERS]
        for name, figures in results.items()
    }
    columns = list(zip(*rows.values(), strict=True))
    rows["total time, highest peak"] = [*map(sum, columns[:2]), *map(max, columns[2:])]
    click.echo(f"{'':28}{'CPU s':>8}{'drat-trim':>10}{'ratio':>7}{'MB':>8}{'drat-trim':>10}  ratio")
    for name, (time, peer_time, memory, peer_memory) in rows.items():
        click.echo(
            f"{name[:28]:28}{time:8.2f}{peer_time:10.2f}{time / peer_time:7.2f}"
            f"{memory:8.0f}{peer_memory:10.0f}{memory / peer_memory:7.2f}"
        )


if __name__ == "__main__":
    main()
