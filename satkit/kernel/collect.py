"""Clears away what the formula no longer needs, and closes the gaps in the arena."""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.satkit.kernel.arena import poll
from cython.cimports.satkit.kernel.layout import (
    FIRST_CLAUSE,
    literals_of,
    variable_of,
    words_of,
)
from cython.cimports.satkit.support.system import prefetch

from satkit.kernel.database import Database

PREFETCH_DISTANCE = cython.declare(cython.int, 96)  # words


class Collector:
    def __init__(self, db: Database) -> None:
        self.db = db
        self.cleaned_units = 0

    def has_new_units(self) -> bool:
        return self.db.trail.root_size() > self.cleaned_units

    def remove_satisfied(self) -> None:
        """At the root, rid all clauses of assigned variables."""
        assert not self.db.trail.level
        while self.has_new_units() and not self.db.refuted:
            self.db.propagate_root()
            units = self.db.trail.size
            end = self.db.arena.words.size
            ref = self.db.arena.live_from(FIRST_CLAUSE)
            while ref and ref < end and not self.db.refuted:
                coming = self.db.arena.words.data + min(ref + PREFETCH_DISTANCE, end - 4)
                for i in range(4):  # Some of these words are no literals, which does no harm.
                    prefetch(self.db.trail.values + coming[i])
                self.clean_clause(ref)
                ref = self.db.arena.after(ref)
                poll(self.db.arena)
            self.cleaned_units = units
            self.tidy()

    def tidy(self) -> None:
        """Compact, unless there is little garbage and that would mean watching all anew."""
        little = (
            self.db.arena.words.size // 8 if self.db.watches.watched_until > FIRST_CLAUSE else 0
        )
        if self.db.arena.garbage_words > little:
            self.compact()

    def clean_clause(self, ref: int) -> None:
        clause = self.db.arena.at(ref)
        literals = literals_of(clause)
        values = self.db.trail.values
        satisfied = shorter = False
        for i in range(clause.size):
            satisfied |= values[literals[i]] > 0
            shorter |= values[literals[i]] < 0
        if satisfied or shorter:
            self.db.unwatch(ref)
        if satisfied:
            self.db.delete(ref)
        elif shorter:
            self.db.replace(ref, literals, clause.size)

    def compact(self) -> None:
        """At any level. The clauses that moved wait to be watched again."""
        first = self.db.arena.first_garbage
        if first != INT_MAX:
            self.db.occurrences.drop()
            self.db.watches.disconnect_from(first)
            self.db.arena.begin_compaction()
            self.db.arena.end_compaction(self.slide_down(first))
            self.db.stats.compactions += 1

    def slide_down(self, first: int) -> int:
        target = first
        source = self.db.arena.live_from(first)
        while source:
            following = self.db.arena.after(source)
            self.redirect_reasons(source, target)
            self.db.arena.move(source, target)
            target += words_of(self.db.arena.at(target))
            source = following
        return target

    def redirect_reasons(self, source: int, target: int) -> None:
        literals = literals_of(self.db.arena.at(source))
        for i in range(2):
            assignment = self.db.trail.assignments + variable_of(literals[i])
            if self.db.trail.values[literals[i]] > 0 and assignment.reason == source:
                assignment.reason = target
