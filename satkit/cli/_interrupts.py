"""Turns Ctrl-C and SIGTERM into an expired deadline, so that a run still ends with its report."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from satkit.support.deadline import Deadline

SIGNALS = signal.SIGINT, signal.SIGTERM


@contextmanager
def interruptible(deadline: Deadline) -> Iterator[None]:
    """A second signal ends the process, in case a plugin never returns."""

    def interrupt(number: int, _: object) -> None:
        deadline.interrupt()
        signal.signal(number, signal.SIG_DFL)

    try:
        previous = [signal.signal(number, interrupt) for number in SIGNALS]
    except ValueError:  # Only the main thread has signals.
        previous = []
    try:
        yield
    finally:
        for number, handler in zip(SIGNALS, previous, strict=False):
            signal.signal(number, handler)
