"""Keeps the workers busy with open cubes, and takes their reports in an order fit for the proof."""

import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from satkit.solver.cubes.ledger import Ledger
from satkit.solver.cubes.tree import Cube
from satkit.solver.cubes.worker import Order, Report, conquer, dismiss
from satkit.support.errors import SatkitError

POLL_SECONDS = 0.05
MOST_LOSSES = 3  # of one cube, each after Dask has itself tried several workers
DEPTH, DEPTH_WHILE_FEW = 1, 3


class Held(NamedTuple):
    """A report that came before an earlier one of its solver, which one of `calls` may bring."""

    cube: Cube
    report: Report
    calls: set[Future[Any]]


class Dispatch:
    """Each open leaf of the tree is `waiting`, in one of the `calls`, or `held`."""

    def __init__(
        self, executor: Any, ledger: Ledger, settle: Callable[[str], None], conflicts: int
    ):
        """`settle` gives the process in which it runs the problem, under a key."""
        self.executor, self.ledger, self.settle = executor, ledger, settle
        self.conflicts = conflicts
        self.key = uuid.uuid4().hex
        self.waiting = list(ledger.root.leaves())[::-1]  # A stack, so that siblings stay close.
        self.calls: dict[Future[Any], tuple[Cube, int]] = {}
        self.finished: SimpleQueue[Future[Any]] = SimpleQueue()
        self.num_calls = 0
        self.settled_at: dict[
            str, int
        ] = {}  # For each worker, `num_calls` when it got the problem.
        self.entered: Counter[str] = Counter()  # For each solver, how many reports.
        self.held: dict[tuple[str, int], Held] = {}
        self.abandoned: frozenset[str] = frozenset()
        self.losses: Counter[Cube] = Counter()
        self.tries: Counter[Cube] = Counter()  # Of those that cannot be split.

    def close(self) -> None:
        self.executor.call_now(partial(dismiss, self.key))

    def step(self) -> Iterator[Report]:
        """Waits a moment at most. Gives each report that has come."""
        self.send()
        try:
            future = self.finished.get(timeout=POLL_SECONDS)
        except Empty:
            return
        cube, number = self.calls.pop(future)
        worker, report = self.executor.outcome(future) or (None, None)
        if report is None:
            self.recover(cube, worker, number)
        else:
            yield report
            if report.model is None:
                self.held[report.solver, report.number] = Held(cube, report, set(self.calls))
                self.enter_in_order(report.solver)
        self.abandon_gaps(future)

    def send(self) -> None:
        slots = self.executor.slots()
        while self.waiting and len(self.calls) < 2 * slots:
            if (cube := self.waiting.pop()).is_open:
                depth = DEPTH_WHILE_FEW if self.ledger.root.open_leaves < 2 * slots else DEPTH
                conflicts = self.conflicts << min(self.tries[cube], 20)
                order = Order(self.key, cube.literals, conflicts, depth, self.abandoned)
                future = self.executor.call(partial(conquer, order))
                self.calls[future] = cube, self.num_calls
                self.num_calls += 1
                future.add_done_callback(self.finished.put)

    def recover(self, cube: Cube, worker: str | None, number: int) -> None:
        """Either its workers died, or one lacked the problem, which may be on its way by now."""
        self.waiting.append(cube)
        if worker is None:
            self.losses[cube] += 1
            if self.losses[cube] == MOST_LOSSES:
                raise SatkitError(f"every worker that takes the cube {list(cube.literals)} dies")
        elif number >= self.settled_at.get(worker, 0):
            self.executor.call_now(partial(self.settle, self.key), worker)
            self.settled_at[worker] = self.num_calls

    def enter_in_order(self, solver: str) -> None:
        while held := self.held.pop((solver, self.entered[solver] + 1), None):
            self.entered[solver] += 1
            self.ledger.enter(held.cube, held.report)
            self.tries[held.cube] += held.report.core is None and held.report.plan is None
            self.waiting += list(held.cube.leaves())[::-1]
            if not self.tries[held.cube]:
                del self.tries[held.cube]

    def abandon_gaps(self, finished: Future[Any]) -> None:
        """A report was lost if no call is left that could bring it. Later ones are then useless."""
        for key, held in list(self.held.items()):
            held.calls.discard(finished)
            if not held.calls or held.report.solver in self.abandoned:
                self.abandoned |= {held.report.solver}
                self.waiting.append(self.held.pop(key).cube)
