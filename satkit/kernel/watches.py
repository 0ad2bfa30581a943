"""Keeps the watch lists in step with the arena.

Each live clause before `watched_until` is in the lists of its first two literals, once each, with
another of its literals as the blocker. The lists hold nothing else.
"""

from typing import Any

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.satkit.kernel.arena import poll
from cython.cimports.satkit.kernel.layout import (
    BATCH_SIZE,
    FIRST_CLAUSE,
    Batch,
    clause_at,
    end_of_watches,
    end_watches_at,
    first_watch,
    literals_of,
    push_watch,
)
from cython.cimports.satkit.support.system import prefetch

from satkit.kernel.arena import Arena
from satkit.support.lists import LiteralLists


class Watches:
    """New clauses are watched late and in bulk: a preprocessor may rewrite them all first."""

    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self.lists = LiteralLists()
        self.watched_until = FIRST_CLAUSE
        self.torn = False  # An exception has cut a connection short.

    def connect(self) -> None:
        if self.torn:
            self.disconnect_from(FIRST_CLAUSE)
        self.torn = True
        if self.watched_until == FIRST_CLAUSE and self.arena.words.size > FIRST_CLAUSE:
            self.reserve_for_all()
        # Binary clauses go first: they propagate without a visit to the arena.
        self.watch_each(2, 2)
        self.watch_each(3, INT_MAX)
        self.watched_until = self.arena.words.size
        self.torn = False

    def reserve_for_all(self) -> None:
        """Allocate the empty lists in order and once, by counting first."""
        lists = self.lists.of
        batch = cython.declare(Batch)
        batch.following = self.arena.live_from(FIRST_CLAUSE)
        while self.gather(cython.address(batch), 2, INT_MAX):
            for i in range(batch.size):
                clause = clause_at(self.arena.words.data, batch.refs[i])
                # A watch soon moves to the third literal, whose list would have to move too.
                for position in range(min(clause.size, 3)):
                    lists[literals_of(clause)[position]].size += 2
        self.lists.lay_out()

    def watch_each(self, shortest: int, longest: int) -> None:
        batch = cython.declare(Batch)
        batch.following = self.arena.live_from(self.watched_until)
        while self.gather(cython.address(batch), shortest, longest):
            for i in range(batch.size):
                literals = literals_of(clause_at(self.arena.words.data, batch.refs[i]))
                prefetch(end_of_watches(self.lists.of + literals[0]))
                prefetch(end_of_watches(self.lists.of + literals[1]))
            for i in range(batch.size):
                self.watch(batch.refs[i])

    def gather(self, batch: Any, shortest: int, longest: int) -> int:
        """Take the next clauses of these sizes together, so that their cache misses overlap."""
        ref = batch.following
        batch.size = 0
        while ref and batch.size < BATCH_SIZE:
            clause = clause_at(self.arena.words.data, ref)
            if shortest <= clause.size <= longest:
                batch.refs[batch.size] = ref
                batch.size += 1
                for position in range(min(clause.size, 3)):
                    prefetch(self.lists.of + literals_of(clause)[position])
            ref = self.arena.after(ref)
            poll(self.arena)
        batch.following = ref
        return batch.size

    def watch_newest(self, ref: int) -> None:
        assert ref == self.watched_until, "all older clauses are watched"
        self.watch(ref)
        self.watched_until = self.arena.words.size

    def watch(self, ref: int) -> None:
        clause = clause_at(self.arena.words.data, ref)
        literals = literals_of(clause)
        tagged = -ref if clause.size == 2 else ref
        push_watch(self.lists.of + literals[0], literals[1], tagged)
        push_watch(self.lists.of + literals[1], literals[0], tagged)

    def unwatch(self, ref: int) -> int:
        """Gives the words of watches that it had to read."""
        if ref >= self.watched_until or self.torn:
            return 0
        literals, lists = literals_of(self.arena.at(ref)), self.lists.of
        drop_watches(lists + literals[0], ref, ref)
        drop_watches(lists + literals[1], ref, ref)
        return 4 + cython.cast(cython.longlong, lists[literals[0]].size) + lists[literals[1]].size

    def disconnect_from(self, first: int) -> None:
        """Drop the watches of every clause from `first` on."""
        if first == FIRST_CLAUSE:
            self.lists.clear()
        elif first < self.watched_until:
            for literal in range(-self.lists.num_vars, self.lists.num_vars + 1):
                drop_watches(self.lists.of + literal, first, INT_MAX)
        self.watched_until = min(self.watched_until, first)


def drop_watches(watches: Any, first: int, last: int) -> None:
    """Remove the watches of the clauses from `first` to `last`, keeping the others' order."""
    if not watches.size:
        return
    kept = watch = first_watch(watches)
    end = end_of_watches(watches)
    while watch < end:
        kept[0] = watch[0]
        kept += not first <= abs(watch.clause) <= last
        watch += 1
    end_watches_at(watches, kept)
