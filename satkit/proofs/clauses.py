"""Where the DRAT checker keeps clauses: one arena, and a hash index to find the deleted ones.

A clause is named by its offset in the arena, its *ref*. Its literals never move or change.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.satkit.proofs.constants import (
    FIRST_REF,
    HEADER,
    LIVE,
    REASON,
    REPEATS,
    TAUTOLOGY,
)

from satkit.support.deadline import Deadline
from satkit.support.errors import InputError
from satkit.support.memory import Table
from satkit.support.vector import IntVector


class Numbering:
    """Renames variables to 1, 2, 3... as they appear, so that a huge number costs no memory."""

    def __init__(self) -> None:
        self.names = IntVector()
        self.names.push(0)
        self.slots = IntVector()
        self.slots.resize(64)
        self.shift = 32 - 6

    def internal(self, literal: int) -> int:
        slot = self.find_slot(abs(literal))
        variable = slot[0]
        if not variable:
            variable = slot[0] = self.names.size
            self.names.push(abs(literal))
            if 2 * self.names.size > self.slots.size:
                self.grow()
        return variable if literal > 0 else -variable

    def external(self, literal: int) -> int:
        return self.names.data[literal] if literal > 0 else -self.names.data[-literal]

    def find_slot(self, name: int) -> Any:
        """The slot that holds the variable called `name`, or the empty one that should."""
        spread = 0x61C88647
        slot = (spread * cython.cast(cython.uint, name)) >> self.shift
        while self.slots.data[slot] and self.names.data[self.slots.data[slot]] != name:
            slot = (slot + 1) & (self.slots.size - 1)
        return self.slots.data + slot

    def grow(self) -> None:
        size = 2 * self.slots.size
        self.slots.clear()
        self.slots.resize(size)
        self.shift -= 1
        for variable in range(1, self.names.size):
            self.find_slot(self.names.data[variable])[0] = variable


class Clauses:
    """`stage` a clause, then `store` it or `take` its stored twin out of the formula."""

    if TYPE_CHECKING:  # These are inline in the header.
        at: Any
        after: Any
        num_vars: Any

    def __init__(self, deadline: Deadline) -> None:
        self.numbering = Numbering()
        self.deadline = deadline
        self.arena = IntVector()
        self.arena.resize(FIRST_REF)
        self.buckets = IntVector()
        self.buckets.resize(64)
        self.num_indexed = 0
        self.staged = IntVector()
        self.staged_flags = 0
        self.mark_table = Table(1, True)
        self.marks = cython.cast(cython.p_char, self.mark_table.fit(0))

    def stage(self, literals: Any, size: int) -> None:
        """Renumber the user's literals and drop the repeated ones."""
        for i in range(self.staged.size):
            self.marks[self.staged.data[i]] = False
        self.staged.clear()
        self.staged_flags = 0
        for i in range(size):
            if i & 0xFFFF == 0xFFFF:
                self.deadline.check()
            literal = self.numbering.internal(literals[i])
            if abs(literal) > self.mark_table.capacity:
                self.marks = cython.cast(cython.p_char, self.mark_table.fit(abs(literal)))
            if self.marks[-literal]:
                self.staged_flags |= TAUTOLOGY
            if self.marks[literal]:
                self.staged_flags |= REPEATS
            else:
                self.staged.push(literal)
                self.marks[literal] = True

    def store(self) -> int:
        """Keep the staged clause, and give its ref. It is not live yet."""
        if self.arena.size + HEADER + self.staged.size >= INT_MAX:
            self.refuse_size()
        if self.num_indexed == self.buckets.size:
            self.grow_index()
        ref = self.arena.size
        self.arena.resize(ref + HEADER)
        self.arena.extend(self.staged.data, self.staged.size)
        self.at(ref).size = self.staged.size
        self.at(ref).flags = self.staged_flags
        self.insert(ref)
        self.num_indexed += 1
        return ref

    def take(self) -> int:
        """Delete one copy of the staged clause that is no reason. Give its ref, or 0."""
        link = self.bucket(self.staged.data, self.staged.size)
        while link[0]:
            ref = link[0]
            clause = self.at(ref)
            if not clause.flags & REASON and self.equals_staged(clause):
                link[0] = clause.link
                clause.flags &= ~LIVE
                self.num_indexed -= 1
                return ref
            link = cython.address(clause.link)
        return 0

    def equals_staged(self, clause: Any) -> bool:
        if clause.size != self.staged.size:
            return False
        i = 0
        while i < clause.size and self.marks[clause.literals[i]]:
            i += 1
        return i == clause.size

    def bucket(self, literals: Any, size: int) -> Any:
        """The head of the hash chain for these literals, whatever their order."""
        spread = 0x61C88647
        total = 0
        for i in range(size):
            mixed = spread * cython.cast(cython.uint, literals[i])
            total += mixed * (mixed >> 29)
        return self.buckets.data + ((total >> 24) & (self.buckets.size - 1))

    def insert(self, ref: int) -> None:
        clause = self.at(ref)
        head = self.bucket(clause.literals, clause.size)
        clause.link = head[0]
        head[0] = ref

    def grow_index(self) -> None:
        size = 4 * self.buckets.size
        self.buckets.clear()
        self.buckets.resize(size)
        ref = cython.cast(cython.int, FIRST_REF)
        while ref < self.arena.size:
            if ref & 0xFFF < HEADER:
                self.deadline.check()
            if self.at(ref).flags & LIVE:
                self.insert(ref)
            ref = self.after(ref)

    def refuse_size(self) -> None:
        raise InputError("the formula and proof exceed the 8 GB that the built-in checker can hold")

    def spell(self, ref: int) -> list[int]:
        """The clause in the user's numbering."""
        clause = self.at(ref)
        return [self.numbering.external(clause.literals[i]) for i in range(clause.size)]
