"""Keeps an executor busy until a set time, with errands that each need one run after another."""

import time
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace

from satkit.lab.executor import Executor, Outcome
from satkit.lab.results import Record
from satkit.lab.runs import Run
from satkit.support.errors import InputError

# It yields a run, and is sent that run's record.
Errand = Generator[Run, Record, None]


def run_errands(executor: Executor, errands: Iterator[Errand], end: float) -> None:
    """An errand that is not finished by `end`, a time on the monotonic clock, is dropped."""
    pending: dict[Future[Outcome], tuple[Errand, Run]] = {}

    def advance(errand: Errand, record: Record | None) -> None:
        try:
            run = next(errand) if record is None else errand.send(record)
        except StopIteration:
            return
        # A run that is dropped must soon free its core.
        seconds = min(run.limits.time, max(end - time.monotonic(), 0) + 0.1)
        run = replace(run, limits=replace(run.limits, time=seconds))
        pending[executor.submit(run)] = errand, run

    while time.monotonic() < end:
        if len(pending) < executor.slots() and (errand := next(errands, None)):
            advance(errand, None)
            continue
        if not pending:
            return
        patience = min(1, end - time.monotonic())
        for future in wait(pending, patience, FIRST_COMPLETED).done:
            errand, run = pending.pop(future)
            outcome = executor.outcome(run, future)
            if isinstance(outcome, str):
                raise InputError(outcome.removesuffix("; the file was left out"))
            if time.monotonic() < end:
                advance(errand, outcome)
