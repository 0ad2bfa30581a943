"""When one call of the search must give up."""

from cython.cimports.libc.limits import LLONG_MAX

from satkit.kernel.stats import Stats
from satkit.support.deadline import Deadline


class Limits:
    def __init__(self, stats: Stats, slow_steps: bool) -> None:
        """Reading the clock costs as much as a quick decision: do it seldom, if steps are quick."""
        self.stats = stats
        self.polls = 0
        self.poll_mask = 0 if slow_steps else 15

    def start(self, deadline: Deadline, conflicts: int | None, propagations: int | None) -> None:
        self.deadline = deadline
        self.last_conflict = self.last_propagation = LLONG_MAX
        if conflicts is not None:
            self.last_conflict = min(self.stats.conflicts + conflicts, LLONG_MAX)
        if propagations is not None:
            self.last_propagation = min(self.stats.propagations + propagations, LLONG_MAX)

    def reached(self) -> bool:
        self.polls += 1
        if not self.polls & self.poll_mask and self.deadline.expired():
            return True
        if self.stats.conflicts >= self.last_conflict:
            return True
        return self.stats.propagations >= self.last_propagation
