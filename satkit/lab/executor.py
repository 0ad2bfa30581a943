"""Perform many runs on this machine.

An executor takes runs and yields each with its result, in any order. One for other machines would
send a run with the bytes of its instance, and call `unpack` and `perform` there.
"""

import shutil
import tempfile
import threading
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from satkit.lab.instances import Instance, Unpacked, unpack
from satkit.lab.process import Launcher
from satkit.lab.results import Record
from satkit.lab.runs import Run, perform
from satkit.support.errors import InputError

# The result is an error if the instance cannot be read.
Results = Generator[tuple[Run, Record | InputError], None, None]
Executor = Callable[[Sequence[Run]], Results]


class SharedFormula:
    """Unpacked for the first of its runs, and removed after the last."""

    def __init__(self, instance: Instance, runs: int, folder: Path) -> None:
        self.instance = instance
        self.runs_left = runs
        self.folder = folder
        self.lock = threading.Lock()
        self.unpacked: Unpacked | InputError | None = None

    def acquire(self) -> Unpacked | InputError:
        with self.lock:
            if self.unpacked is None:
                self.folder.mkdir()
                instance = self.instance
                try:
                    self.unpacked = unpack(
                        instance.path, instance.name, self.folder, instance.relaxed
                    )
                except InputError as error:
                    self.unpacked = error
            return self.unpacked

    def release(self) -> None:
        with self.lock:
            self.runs_left -= 1
            if not self.runs_left:
                self.unpacked = None
                shutil.rmtree(self.folder, ignore_errors=True)


def run_locally(runs: Sequence[Run], jobs: int) -> Results:
    """Closing the generator ends the runs that are under way."""
    with tempfile.TemporaryDirectory(prefix="satkit-", ignore_cleanup_errors=True) as scratch:
        counts = Counter(run.instance for run in runs)
        formulas = {
            instance: SharedFormula(instance, count, Path(scratch, str(number)))
            for number, (instance, count) in enumerate(counts.items())
        }
        launcher = Launcher(Path(scratch))

        def work(run: Run) -> tuple[Run, Record | InputError]:
            shared = formulas[run.instance]
            formula = shared.acquire()
            result = formula if isinstance(formula, InputError) else perform(run, formula, launcher)
            shared.release()
            return run, result

        pool = ThreadPoolExecutor(jobs)
        try:
            for future in as_completed([pool.submit(work, run) for run in runs]):
                yield future.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            launcher.stop()
            pool.shutdown()
            launcher.close()
