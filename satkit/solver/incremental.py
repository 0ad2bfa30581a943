"""A solver that is asked many times, and may be given more clauses in between."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from satkit.config import ConfigSource, load_config
from satkit.formats.cnf import Cnf
from satkit.solver.oneshot import with_seed
from satkit.solver.result import Result
from satkit.solver.session import Session, check_assumed, check_limit, start_deadline
from satkit.support.errors import PluginError


class Solver:
    """Learned clauses and the state of the heuristics carry over from call to call."""

    def __init__(self, config: ConfigSource = "default", *, seed: int | None = None) -> None:
        self._cnf = Cnf()
        self._session = Session(with_seed(load_config(config), seed), self._cnf, final=False)
        self._busy = False

    def add_clause(self, clause: Iterable[SupportsIndex]) -> None:
        """Add one clause for good."""
        self._refuse_if_busy()
        self._cnf.add_clause(clause)

    def add_clauses(self, clauses: Any) -> None:
        """Add clauses, or a buffer of literals with a 0 after each clause: all or none."""
        self._refuse_if_busy()
        self._cnf.add_clauses(clauses)

    def solve(
        self,
        assumptions: Iterable[SupportsIndex] = (),
        *,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
    ) -> Result:
        """Decide the clauses so far. The assumptions and limits hold for this call only."""
        self._refuse_if_busy()
        self._busy = True
        try:
            deadline = start_deadline(time_limit)
            conflicts = check_limit(conflict_limit, "conflict_limit")
            assumed = check_assumed(self._cnf, assumptions, "the assumptions")
            return self._session.solve(assumed, None, deadline, conflicts, None)
        finally:
            self._busy = False

    def _refuse_if_busy(self) -> None:
        if self._busy:
            raise PluginError("the solver is searching: a hook cannot call back into it")
