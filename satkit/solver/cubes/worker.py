"""What a worker does with a cube. Each of its threads keeps one incremental solver."""

import os
import pickle
import sys
import tempfile
import threading
import time
import uuid
from contextlib import nullcontext
from typing import Any, NamedTuple

from satkit.config import Config
from satkit.formats.cnf import Cnf
from satkit.kernel.limits import Limits
from satkit.kernel.status import Status
from satkit.registry import current_catalog, load_plugin_file
from satkit.solver.cubes.parts import Log, PartChecker, clause_step
from satkit.solver.cubes.splitting import Splitting, splitter_of
from satkit.solver.cubes.tree import Plan
from satkit.solver.session import Session
from satkit.support.built import digest_of_headers
from satkit.support.deadline import Deadline
from satkit.support.errors import PluginError, SatkitError

MOST_WORKPLACES = 4  # A client that is killed cannot dismiss its own.


class Problem(NamedTuple):
    """What each worker is sent once."""

    cnf: Cnf
    config: Config
    proof_format: str | None
    verify: bool


class Order(NamedTuple):
    problem: str  # its key
    cube: tuple[int, ...]
    conflicts: int
    depth: int  # of the split, if the conflicts are not enough
    abandoned: frozenset[str]  # the solvers of which the client lacks a part of the proof


class Report(NamedTuple):
    solver: str
    number: int  # Its `part` may rest on this solver's earlier ones.
    part: bytes
    model: list[int] | None
    core: list[int] | None
    plan: Plan
    work: dict[str, float]  # what it added to the solver's statistics
    seconds: float  # of CPU time


class Workplace:
    """What a process holds of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.deadline = problem, Deadline()
        self.splitter = splitter_of(problem.config)
        self.conquerors: dict[int, Conqueror] = {}
        self.splittings: dict[int, Splitting] = {}
        self.lock = threading.Lock()

    def carry_out(self, order: Order) -> Report:
        started, thread = time.thread_time(), threading.get_ident()
        conqueror = self.conquerors.pop(thread, None)  # An exception ends its service.
        if conqueror is None or conqueror.name in order.abandoned:
            conqueror = Conqueror(self.problem, self.deadline)
        report = conqueror.solve(order)
        if report.model is None and report.core is None:
            report = report._replace(plan=self.plan(order))
        self.conquerors[thread] = conqueror
        return report._replace(seconds=time.thread_time() - started)

    def plan(self, order: Order) -> Plan:
        """A splitter that was given as an instance serves the threads in turn."""
        is_shared = self.splitter._is_instance
        user, problem = 0 if is_shared else threading.get_ident(), self.problem
        with self.lock if is_shared else nullcontext():
            if user not in self.splittings:
                seed = problem.config.seed
                self.splittings[user] = Splitting(problem.cnf, self.splitter, seed, self.deadline)
            return self.splittings[user].plan(order.cube, order.depth)


class Conqueror:
    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.problem, self.deadline = problem, deadline
        self.name, self.num_reports = uuid.uuid4().hex, 0
        self.blocks: list[bytes] = []
        self.log = Log.of(problem.proof_format, self.blocks.append)
        config = problem.config._replace(splitter=None)
        self.session = Session(
            config, problem.cnf, final=False, proof_log=self.log, shares_proof=True
        )
        self.checker = None
        if problem.verify and self.log is not None:
            self.checker = PartChecker(problem.cnf, self.log.binary, deadline)

    def solve(self, order: Order) -> Report:
        before = self.session.stats.as_dict()
        limits = Limits(self.session.stats, self.deadline, order.conflicts)
        result = self.session.run(list(order.cube), None, limits, False)
        self.deadline.check()
        if self.log is not None and self.session.engine.state.num_vars > self.problem.cnf.num_vars:
            raise PluginError(
                "a preprocessor has made a variable although editor.can_extend is false, "
                "and another worker might give the same number another meaning"
            )
        if self.log is not None and result.core:
            self.log.write(clause_step([-literal for literal in result.core], self.log.binary))
        part = self.take_part()
        if self.checker is not None and result.status is not Status.SAT:
            self.checker.check([part], f"the cube {list(order.cube)}")
            self.checker.confirm(result.core)
        self.num_reports += 1
        work = {name: value - before[name] for name, value in result.stats.as_dict().items()}
        return Report(self.name, self.num_reports, part, result.model, result.core, None, work, 0)

    def take_part(self) -> bytes:
        part = b"".join(self.blocks)
        self.blocks.clear()
        return part


WORKPLACES: dict[str, Workplace] = {}


def conquer(order: Order) -> Report | None:
    """None if this process is yet to be sent the problem."""
    workplace = WORKPLACES.get(order.problem)
    return None if workplace is None else workplace.carry_out(order)


def settle(key: str, problem: Problem) -> None:
    WORKPLACES.setdefault(key, Workplace(problem))


def dismiss(key: str) -> None:
    if workplace := WORKPLACES.pop(key, None):
        workplace.deadline.interrupt()


class Parcel(NamedTuple):
    """A problem for another machine, which must load the plugin files before it can unpickle it."""

    build: int
    plugin_files: dict[str, bytes]
    pickled: bytes

    @staticmethod
    def of(problem: Problem, dumps: Any) -> "Parcel":
        names = (name for name in current_catalog().modules if name.startswith("satkit_plugin_"))
        files: dict[str, bytes] = {}
        for path in filter(os.path.isfile, (str(sys.modules[name].__file__) for name in names)):
            with open(path, "rb") as file:
                files[f"{len(files)}-{os.path.basename(path)}"] = file.read()
        try:
            return Parcel(digest_of_headers(), files, dumps(problem))
        except (pickle.PicklingError, TypeError) as error:
            raise PluginError(f"the plugins cannot be sent to the workers: {error}") from None

    def settle(self, key: str) -> None:
        if self.build != digest_of_headers():
            raise SatkitError("a worker has another build of satkit; give it a copy of this one")
        with tempfile.TemporaryDirectory(prefix="satkit-") as folder:
            for name, content in self.plugin_files.items():
                with open(os.path.join(folder, name), "wb") as file:
                    file.write(content)
                load_plugin_file(file.name)
            if folder in sys.path:
                sys.path.remove(folder)
        try:
            problem = pickle.loads(self.pickled)
        except (ImportError, AttributeError) as error:
            raise PluginError(f"a worker lacks a plugin, or has another version: {error}") from None
        for stale in list(WORKPLACES)[: 1 - MOST_WORKPLACES]:
            WORKPLACES.pop(stale, None)
        settle(key, problem)
