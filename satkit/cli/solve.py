"""`satkit solve`"""

import sys
from contextlib import redirect_stdout
from typing import Any

import click

from satkit.cli._answers import print_competition, print_config, print_json
from satkit.cli._interrupts import interruptible
from satkit.cli._options import SECONDS, config_options, load_plugins, strictness_options
from satkit.config import load_config
from satkit.solver.certificate import PROOF_FORMATS
from satkit.solver.oneshot import Job, with_seed
from satkit.support.deadline import Deadline

COUNT = click.IntRange(0, 2**63 - 1)


@click.command("solve")
@click.argument("file", default="-")
@click.argument("proof_argument", metavar="[PROOF]", required=False)
@config_options
@click.option("--proof", metavar="PATH", help="Write the proof here, like the argument PROOF.")
@click.option(
    "--proof-format",
    type=click.Choice(PROOF_FORMATS),
    default="binary",
    help="Binary (the default) or text DRAT, or LRAT.",
)
@click.option("--verify", is_flag=True, help="Check the proof before answering UNSAT.")
@click.option(
    "--checker",
    type=click.Choice(["auto", "builtin", "drat-trim"]),
    default="auto",
    help="Who checks the proof; auto takes drat-trim if it is installed.",
)
@click.option("--time-limit", type=SECONDS, help="Answer UNKNOWN after this time on the clock.")
@click.option("--conflict-limit", type=COUNT, metavar="N", help="Answer UNKNOWN after N conflicts.")
@click.option("--seed", type=COUNT, metavar="N", help="Replace the config's seed.")
@click.option(
    "--assume",
    "assumptions",
    type=int,
    multiple=True,
    metavar="LIT",
    help="Require a literal to be true. Repeatable.",
)
@strictness_options
@click.option("--profile", is_flag=True, help="Show the calls and the time of each hook.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead.")
@click.option("--quiet", "-q", is_flag=True, help="Print no progress and no statistics.")
def command(
    file: str,
    proof_argument: str | None,
    config: str,
    overrides: tuple[str, ...],
    plugin_files: tuple[str, ...],
    proof: str | None,
    time_limit: float | None,
    seed: int | None,
    as_json: bool,
    quiet: bool,
    **request: Any,
) -> None:
    """Solve a DIMACS file, which may be compressed; - or none is standard input.

    Exits with 10 if it is satisfiable, 20 if it is not, 0 if unknown and 1 on an error.
    """
    if proof is not None and proof_argument is not None:
        raise click.UsageError("give the proof's path once: as PROOF or with --proof")
    proof = proof_argument if proof is None else proof
    if request["checker"] != "auto" and not request["verify"]:
        raise click.UsageError("--checker needs --verify")
    if request["proof_format"] != "binary" and proof is None and not request["verify"]:
        raise click.UsageError("--proof-format needs a path for the proof")
    deadline = Deadline(time_limit)
    with interruptible(deadline):
        job = Job(proof=proof, **request)
        # A plugin's own prints must not get between the lines that other programs parse.
        with redirect_stdout(sys.stderr):
            load_plugins(plugin_files)
            resolved = with_seed(load_config(config, overrides), seed)
        if not quiet and not as_json:
            print_config(config, resolved)
        with redirect_stdout(sys.stderr):
            result = job.run(file, resolved, deadline)
    if as_json:
        print_json(result)
    else:
        print_competition(result, quiet)
    sys.exit(result.status.value)
