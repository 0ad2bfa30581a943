"""Passes learned clauses between solvers of one formula, between their calls.

The solvers write one proof, and make no variables. Whoever gives a clause writes a copy that is
never deleted, so that those who take it can add it at any later time.
"""

from typing import Any

import cython
from cython.cimports.satkit.kernel.layout import (
    ELIMINATED,
    LEARNED,
    history_of,
    literals_of,
    variable_of,
)

from satkit.kernel.database import Database
from satkit.kernel.engine import Engine
from satkit.support.vector import IntVector


class Exchange:
    """Each clause travels as its glue, its size and its literals."""

    def __init__(self, engine: Engine, max_glue: int) -> None:
        self.engine, self.max_glue = engine, max_glue
        self.db: Database = self.engine.db
        self.known_units = self.last_meeting = 0

    def give(self) -> IntVector:
        """The units and the clauses of low glue that are new since the last time."""
        self.engine.return_to_root()
        clauses = IntVector()
        for position in range(self.known_units, self.db.trail.size):
            self.offer(clauses, self.db.trail.literals + position, 1, 1)
        ref = self.db.arena.live_from(self.db.arena.first_learned)
        while ref:
            clause = self.db.arena.at(ref)
            if self.is_news(clause):
                self.offer(clauses, literals_of(clause), clause.size, clause.glue)
            ref = self.db.arena.after(ref)
        self.known_units = self.db.trail.size
        self.last_meeting = cython.cast(cython.uint, self.db.stats.conflicts)
        self.db.proof.flush()
        return clauses

    def take(self, clauses: IntVector) -> int:
        """Follows `give`. The giver's steps must come before this solver's next ones."""
        position = 0
        while position < clauses.size:
            size, literals = clauses.data[position + 1], clauses.data + position + 2
            if self.has_all(literals, size):
                ref = self.db.add_derived(literals, size, True)
                if ref:
                    taken = self.db.arena.at(ref)
                    taken.glue = min(taken.glue, clauses.data[position])
            position += size + 2
        self.db.propagate_root()
        return 0

    def offer(self, clauses: IntVector, literals: Any, size: int, glue: int) -> int:
        self.db.proof.add(literals, size)
        clauses.push(glue)
        clauses.push(size)
        clauses.extend(literals, size)
        return 0

    def is_news(self, clause: Any) -> bool:
        if not clause.flags & LEARNED or clause.glue > self.max_glue:
            return False
        return history_of(clause).born > self.last_meeting

    def has_all(self, literals: Any, size: int) -> bool:
        for i in range(size):
            if self.db.trail.flags[variable_of(literals[i])] & ELIMINATED:
                return False
        return True
