"""Prints a result, in the format of the SAT Competition or as JSON."""

import sys
from typing import Any

from satkit.config import Config
from satkit.config.model import MODE_HOOKS
from satkit.formats.solution import write_model
from satkit.kernel.status import Status
from satkit.solver.result import Result
from satkit.support.deadline import Deadline

WORDS = {Status.SAT: "SATISFIABLE", Status.UNSAT: "UNSATISFIABLE", Status.UNKNOWN: "UNKNOWN"}


def comment(text: str) -> None:
    """Whatever the text holds, every line of it stays a comment."""
    for line in text.splitlines() or [""]:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(f"c {line}".rstrip().encode(encoding, "replace").decode(encoding), flush=True)


def print_config(name: str, config: Config, whole: bool, job: int | None = None) -> None:
    comment(f"{f'job {job}: ' if job else ''}config {name}, seed {config.seed}")
    if whole:
        for line in config.to_toml().splitlines():
            comment(f"  {line}")
        return
    for mode in config.modes:
        plugins = ", ".join(f"{hook} {getattr(mode, hook).name}" for hook in MODE_HOOKS)
        comment(f"  {mode.name}: {plugins}" if mode.name else f"  {plugins}")
    if config.preprocess:
        comment(f"  preprocess: {', '.join(choice.name for choice in config.preprocess)}")


def print_stop(stage: str, deadline: Deadline) -> None:
    comment(f"stopped by {cause_of_stop(deadline)} while {stage}")


def cause_of_stop(deadline: Deadline) -> str:
    if deadline.interrupted:
        return "a signal"
    return "the conflict limit" if deadline.remaining else "the time limit"


def print_competition(result: Result, quiet: bool) -> None:
    print_comments(result, quiet)
    print(f"s {WORDS[result.status]}", flush=True)
    if result.status is Status.SAT and sys.stdout is not None:
        write_model(result._model, sys.stdout)
        sys.stdout.flush()


def print_comments(result: Result, quiet: bool) -> None:
    if not quiet:
        print_statistics(result)
    if result.profile is not None:
        print_profile(result.profile)
    if result.winner:
        comment("winner: job {job}, config {config}, seed {seed}".format(**result.winner))
    if result.checker:
        comment(f"proof verified by {result.checker}")
    if result.core and not quiet:
        comment(f"failed assumptions: {' '.join(map(str, result.core))}")


def print_statistics(result: Result) -> None:
    for name, value in result.stats.as_dict().items():
        number = f"{value:.2f}" if name == "seconds" else str(value)
        comment(f"{name.replace('_', ' ') + ':':<18}{number:>14}")


def print_profile(rows: list[dict[str, Any]]) -> None:
    comment(f"{'plugin':<33} {'hook':<16}{'calls':>12}{'seconds':>10}")
    for row in rows:
        comment(f"{row['plugin']:<33} {row['hook']:<16}{row['calls']:>12}{row['seconds']:>10.3f}")


def print_json(result: Result, **more: object) -> None:
    import json

    answer = {
        "status": result.status.name,
        "model": result.model,
        "core": result.core,
        "checker": result.checker,
        "stats": result.stats.as_dict(),
    }
    profile = {} if result.profile is None else {"profile": result.profile}
    print(json.dumps(answer | profile | more), flush=True)
