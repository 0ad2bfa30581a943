"""When the search must give up."""

import cython
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import INFINITY

from satkit.kernel.stats import Stats
from satkit.support.deadline import Deadline


class Budget:
    """Limits that count from the moment at which it is made. Several searches may share one."""

    def __init__(
        self,
        stats: Stats,
        deadline: Deadline,
        conflicts: int | None = None,
        propagations: int | None = None,
        decisions: int | None = None,
    ) -> None:
        now = cython.cast(Stats, stats, typecheck=True)
        self.deadline = deadline
        self.last_conflict = count_after(now.conflicts, conflicts)
        self.last_propagation = count_after(now.propagations, propagations)
        self.last_decision = count_after(now.decisions, decisions)


def count_after(count: int, limit: int | None) -> int:
    return LLONG_MAX if limit is None or limit >= LLONG_MAX - count else count + limit


class Limits:
    def __init__(self, stats: Stats, slow_steps: bool) -> None:
        """Reading the clock costs as much as a quick decision: do it seldom, if steps are quick."""
        self.stats = stats
        self.polls = 0
        self.poll_mask = 0 if slow_steps else 15

    def start(self, budget: Budget) -> None:
        self.deadline = budget.deadline
        self.last_conflict = budget.last_conflict
        self.last_propagation = budget.last_propagation
        self.last_decision = budget.last_decision
        self.paused = False
        if self.deadline.interrupted or self.deadline.end < INFINITY:
            self.polls = self.poll_mask  # Even the shortest search looks at the clock once.

    def pause(self) -> None:
        """End the search after this step, so that its caller can do something and go on."""
        self.paused = True
        self.last_conflict = 0

    def reached(self) -> bool:
        self.polls += 1
        if not self.polls & self.poll_mask and self.deadline.expired():
            return True
        return (
            self.stats.conflicts >= self.last_conflict
            or self.stats.propagations >= self.last_propagation
            or self.stats.decisions >= self.last_decision
        )
