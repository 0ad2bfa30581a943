"""What performs runs, and the executor for this machine. cluster.py has the one for many."""

import shutil
import tempfile
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from pathlib import Path
from typing import Protocol, Self

from satkit.lab.instances import Instance, Unpacked, unpack
from satkit.lab.process import Launcher
from satkit.lab.results import Record
from satkit.lab.runs import Run, perform
from satkit.support.errors import InputError
from satkit.support.extras import needing_extra

# Text in place of a record says why the run was left out.
Outcome = Record | str


class Executor(Protocol):
    def slots(self) -> int:
        """How many runs it can perform at once, as of now."""

    def submit(self, run: Run) -> Future[Outcome]: ...

    def outcome(self, run: Run, future: Future[Outcome]) -> Outcome:
        """Of a future that is done."""


def open_executor(jobs: int, scheduler: str | None) -> AbstractContextManager[Executor]:
    """Leaving it ends the runs that are under way."""
    if scheduler is None:
        return LocalExecutor(jobs)
    with needing_extra("lab", "--scheduler"):
        from satkit.lab.cluster import ClusterExecutor
    return ClusterExecutor(scheduler)


def perform_all(executor: Executor, runs: Iterable[Run]) -> Iterator[tuple[Run, Outcome]]:
    """In the order in which they end. Few are submitted ahead, as each may hold its formula."""
    waiting = iter(runs)
    pending: dict[Future[Outcome], Run] = {}
    while True:
        for run in islice(waiting, max(0, 2 * executor.slots() - len(pending))):
            pending[executor.submit(run)] = run
        if not pending:
            return
        # Wake up now and then, since workers may join.
        for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
            run = pending.pop(future)
            yield run, executor.outcome(run, future)


class SharedFormula:
    """Unpacked once for all the runs that need it in a row."""

    def __init__(self, instance: Instance, scratch: Path) -> None:
        self.instance = instance
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.users = 0
        self.lock = threading.Lock()
        self.unpacked: Unpacked | str | None = None

    def get(self) -> Unpacked | str:
        with self.lock:
            if self.unpacked is None:
                each = self.instance
                try:
                    self.unpacked = unpack(each.path, each.name, self.folder, each.relaxed)
                except InputError as error:
                    self.unpacked = f"{error}; the file was left out"
            return self.unpacked


class LocalExecutor:
    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self.scratch = Path(tempfile.mkdtemp(prefix="satkit-"))
        self.launcher = Launcher(self.scratch)
        self.pool = ThreadPoolExecutor(jobs)
        self.formulas: dict[Instance, SharedFormula] = {}
        self.lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.pool.shutdown(wait=False, cancel_futures=True)
        self.launcher.stop()
        self.pool.shutdown()
        self.launcher.close()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def slots(self) -> int:
        return self.jobs

    def submit(self, run: Run) -> Future[Outcome]:
        return self.pool.submit(self.perform, run)

    def outcome(self, run: Run, future: Future[Outcome]) -> Outcome:
        return future.result()

    def perform(self, run: Run) -> Outcome:
        with self.using(run.instance) as formula:
            return formula if isinstance(formula, str) else perform(run, formula, self.launcher)

    @contextmanager
    def using(self, instance: Instance) -> Iterator[Unpacked | str]:
        with self.lock:
            if instance not in self.formulas:
                for idle in [each for each in self.formulas.values() if not each.users]:
                    shutil.rmtree(self.formulas.pop(idle.instance).folder, ignore_errors=True)
                self.formulas[instance] = SharedFormula(instance, self.scratch)
            shared = self.formulas[instance]
            shared.users += 1
        try:
            yield shared.get()
        finally:
            with self.lock:
                shared.users -= 1
