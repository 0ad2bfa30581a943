"""Performs runs on this machine."""

import shutil
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path

from satkit.executors.threads import ThreadExecutor
from satkit.lab.instances import Instance, Unpacked, unpack
from satkit.lab.results import Record
from satkit.lab.run.executor import Failure
from satkit.lab.run.process import Launcher
from satkit.lab.run.runs import Run, perform
from satkit.lab.run.solvers import Configured
from satkit.support.errors import InputError


class SharedFormula:
    """Unpacked once for all the runs that need it in a row."""

    def __init__(self, instance: Instance, scratch: Path) -> None:
        self.instance = instance
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.lock = threading.Lock()
        self.unpacked: Unpacked | Failure | None = None

    def get(self) -> Unpacked | Failure:
        with self.lock:
            if self.unpacked is None:
                each = self.instance
                try:
                    self.unpacked = unpack(each.path, each.name, self.folder, each.relaxed)
                except InputError as error:
                    self.unpacked = Failure(str(error))
            return self.unpacked

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


class LocalExecutor(ThreadExecutor):
    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self.scratch = Path(tempfile.mkdtemp(prefix="satkit-"))
        self.launcher = Launcher(self.scratch)
        self.formulas: dict[Instance, SharedFormula] = {}
        self.users: Counter[Instance] = Counter()
        self.lock = threading.Lock()

    def __exit__(self, *exception: object) -> None:
        super().__exit__(*exception)
        self.launcher.close()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def submit(self, run: Run) -> Future[Record | Failure]:
        return self.pool.submit(self.perform, run)

    def result(self, run: Run, future: Future[Record | Failure]) -> Record | Failure:
        return future.result()

    def perform(self, run: Run) -> Record | Failure:
        # A record must not carry the identity of one solver and the time of another.
        if mismatch := run.solver.software_mismatch():
            return Failure(f"this machine now {mismatch}, so start again")
        if isinstance(run.solver, Configured) and (file := run.solver.edited_file()):
            return Failure(f"{file} has changed, so start again")
        with self.using(run.instance) as formula:
            if isinstance(formula, Failure):
                return formula
            return perform(run, formula, self.launcher)

    def stop(self) -> None:
        """End the runs that are under way. Any thread may call it."""
        self.launcher.stop()

    @contextmanager
    def using(self, instance: Instance) -> Iterator[Unpacked | Failure]:
        with self.lock:
            if instance not in self.formulas:
                for idle in [each for each in self.formulas if not self.users[each]]:
                    self.formulas.pop(idle).remove()
                self.formulas[instance] = SharedFormula(instance, self.scratch)
            shared = self.formulas[instance]
            self.users[instance] += 1
        try:
            yield shared.get()
        finally:
            with self.lock:
                self.users[instance] -= 1
