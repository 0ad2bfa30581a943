"""Unit propagation with two watched literals (Moskewicz et al., Chaff, 2001).

A clause is looked at only when one of its two watched literals turns false. Each watch carries a
blocker (Chu, Harwood and Stuckey, 2009), and the search for a new watch resumes where it last
ended (Gent, 2013).
"""

from typing import Any

import cython
from cython.cimports.satkit.kernel.layout import (
    LEARNED,
    LONG_SIZE,
    NO_CLAUSE,
    Watch,
    clause_at,
    end_of_watches,
    end_watches_at,
    first_watch,
    literals_of,
    long_search_from,
    push_watch,
)
from cython.cimports.satkit.kernel.propagate import put_back, search_around
from cython.cimports.satkit.kernel.trail import assign, mark_propagated
from cython.cimports.satkit.support.system import prefetch

from satkit.kernel.arena import Arena
from satkit.kernel.trail import Trail
from satkit.support.lists import LiteralLists
from satkit.support.vector import IntVector

TICKS_BETWEEN_POLLS = cython.declare(cython.int, 1 << 17)


class UnitPropagation:
    def __init__(self, arena: Arena, trail: Trail, watches: LiteralLists) -> None:
        self.arena = arena
        self.trail = trail
        self.watches = watches
        self.unblocked = IntVector()
        self.ticks = self.propagations = 0
        self.ignored = NO_CLAUSE
        self.ignore_learned = False

    def propagate(self) -> int:
        """Extend the trail to a fixed point. Gives a falsified clause, or NO_CLAUSE.

        Every clause must be watched. Once the trail is propagated, a clause with a false watch
        has a true literal that is unassigned no sooner, so backtracking moves no watch.
        """
        literals = self.trail.literals
        head = self.trail.propagated
        conflict = 0
        next_poll = self.ticks + TICKS_BETWEEN_POLLS
        while not conflict and head < self.trail.size:
            if self.ticks > next_poll:
                next_poll = self.ticks + TICKS_BETWEEN_POLLS
                self.arena.deadline.check()
            if head + 1 < self.trail.size:
                coming = self.watches.of[-literals[head + 1]].data
                for line in range(3):
                    prefetch(coming + 16 * line)
            conflict = self.visit_watches(-literals[head])
            head += 1
        self.propagations += head - self.trail.propagated
        mark_propagated(self.trail, head)
        return conflict

    def ignore(self, ref: int, learned: bool) -> None:
        """From now on, propagate without this clause, and perhaps without the learned ones."""
        self.ignored = ref
        self.ignore_learned = learned

    def reset_counters(self) -> None:
        self.ticks = self.propagations = 0

    def visit_watches(self, falsified: int) -> int:
        values, arena, lists = self.trail.values, self.arena.words.data, self.watches.of
        watches = lists + falsified
        if self.unblocked.capacity < watches.size:
            self.unblocked.reserve(watches.size)
        watch = cython.cast(cython.pointer[Watch], self.unblocked.data)
        ticks = 1 + (watches.size >> 5)
        end = self.take_unblocked(watches, watch)
        kept = end_of_watches(watches)
        conflict = 0
        while watch < end:
            ref, other, cause = -watch.clause, watch.blocker, falsified
            watch += 1
            if ref < 0:
                ticks += 1
                ref, cause = -ref, 0
                clause = clause_at(arena, ref)
                literals = literals_of(clause)
                other = literals[0] ^ literals[1] ^ falsified
                found = self.find_unfalsified(clause, values) if values[other] <= 0 else 0
                if found:
                    literals[0], literals[1], literals[found] = other, literals[found], falsified
                    push_watch(lists + literals[1], other, ref)
                    ticks += 1
                    continue
                kept.blocker, kept.clause = other, ref
                kept += 1
            if values[other] > 0 or self.ignores(ref):
                continue
            if values[other] < 0:
                conflict = ref
                break
            assign(self.trail, other, ref, cause)
            prefetch(lists[-other].data)
            ticks += 1
        end_watches_at(watches, put_back(watch, end, kept))
        self.ticks += ticks
        return conflict

    def take_unblocked(self, watches: Any, taken: Any) -> Any:
        """Copy out the watches whose blocker is not true, and give the end of the copies.

        Those of long clauses leave the list. The loop has no branch to mispredict, and the
        clauses come from memory together.
        """
        values, arena = self.trail.values, self.arena.words.data
        kept = rest = first_watch(watches)
        end = end_of_watches(watches)
        while rest < end:
            watch = kept[0] = taken[0] = rest[0]
            unblocked = values[watch.blocker] <= 0
            leaves = unblocked & (watch.clause > 0)
            prefetch(arena + (watch.clause & -leaves))
            prefetch(arena + (watch.clause & -leaves) + 12)
            rest += 1
            taken += unblocked
            kept += 1 - leaves
        end_watches_at(watches, kept)
        return taken

    def ignores(self, ref: int) -> bool:
        if self.ignore_learned and clause_at(self.arena.words.data, ref).flags & LEARNED:
            return True
        return ref == self.ignored

    def find_unfalsified(self, clause: Any, values: Any) -> int:
        """The index of an unwatched literal that is not false, or 0."""
        if clause.size > LONG_SIZE:
            return self.find_in_long(clause, values)
        found = search_around(clause, clause.search_from, values)
        if found:
            clause.search_from = found
        return found

    def find_in_long(self, clause: Any, values: Any) -> int:
        start = long_search_from(clause)
        found = search_around(clause, start[0], values)
        self.ticks += (found - start[0] if found >= start[0] else clause.size) >> 4
        start[0] = found or start[0]
        return found
