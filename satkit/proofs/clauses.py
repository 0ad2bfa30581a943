"""Where the DRAT checker keeps clauses: one arena, and a hash index to find the deleted ones.

A clause is named by its offset in the arena, its *ref*. The contract:

- The arena is a row of whole clauses, in the order of their arrival. A clause has no literal twice,
  and its literals keep their order, since the first one is the pivot of RAT.
- Going forward, a clause is in the hash chain of its literals if and only if it is LIVE. The
  backward pass revives clauses without the index, and `link` is then free for their LRAT ids.
- Refs stay valid, unless the check is forward only: then `DratChecker.collect` moves clauses.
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

from satkit.proofs.numbering import Numbering
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError
from satkit.support.memory import Table
from satkit.support.vector import IntVector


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
        self.num_indexed = self.garbage = 0
        self.staged = IntVector()
        self.staged_flags = 0
        self.mark_table = Table(1, True)
        self.marks = cython.cast(cython.p_char, self.mark_table.fit(0))

    def stage(self, literals: Any, size: int) -> None:
        """Renumber the user's literals and drop the repeated ones."""
        self.unstage()
        for i in range(size):
            if i & 0xFFFF == 0xFFFF:
                self.deadline.check()
            self.stage_literal(self.numbering.internal(literals[i]))

    def unstage(self) -> None:
        for i in range(self.staged.size):
            self.marks[self.staged.data[i]] = False
        self.staged.clear()
        self.staged_flags = 0

    def stage_literal(self, literal: int) -> None:
        if abs(literal) > self.mark_table.capacity:
            self.marks = cython.cast(cython.p_char, self.mark_table.fit(abs(literal)))
        if self.marks[-literal]:
            self.staged_flags |= TAUTOLOGY
        if self.marks[literal]:
            self.staged_flags |= REPEATS
        else:
            self.staged.push(literal)
            self.marks[literal] = True

    def has_live(self, literals: Any, size: int) -> bool:
        """Going forward, whether a LIVE clause has just these renumbered literals."""
        self.unstage()
        for i in range(size):
            self.stage_literal(literals[i])
        ref = self.bucket(self.staged.data, self.staged.size)[0]
        while ref and not (self.at(ref).flags & LIVE and self.equals_staged(self.at(ref))):
            ref = self.at(ref).link
        return ref != 0

    def drop_newest(self, ref: int) -> None:
        """Undo `store`."""
        assert self.after(ref) == self.arena.size and not self.at(ref).flags & LIVE
        self.bucket(self.at(ref).literals, self.at(ref).size)[0] = self.at(ref).link
        self.num_indexed -= 1
        self.arena.size = ref

    def store(self) -> int:
        """Keep the staged clause, and give its ref. The caller makes it LIVE, or gives up."""
        if self.arena.size + HEADER + self.staged.size >= INT_MAX:
            self.refuse_size()
        if self.num_indexed == self.buckets.size:
            self.rehash()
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
                self.garbage += HEADER + clause.size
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

    def rehash(self) -> None:
        """Make the index fit the number of live clauses, with room for as many again."""
        size = 64
        while size <= 2 * self.num_indexed:
            size *= 2
        self.buckets.clear()
        self.buckets.resize(size)
        ref, passed = FIRST_REF, 0
        while ref < self.arena.size:
            passed += 1
            if passed & 0xFFF == 0:
                self.deadline.check()
            if self.at(ref).flags & LIVE:
                self.insert(ref)
            ref = self.after(ref)

    def refuse_size(self) -> None:
        raise InputError(
            "the clauses exceed the 8 GB that the built-in checker can hold; it frees deleted ones "
            "only in `satkit verify --forward` with no --lrat, --core or --trimmed"
        )

    def spell(self, ref: int) -> list[int]:
        """The clause in the user's numbering."""
        clause = self.at(ref)
        return [self.numbering.external(clause.literals[i]) for i in range(clause.size)]

    def arena_is_sound(self) -> bool:
        ref = FIRST_REF
        while ref < self.arena.size:
            clause = self.at(ref)
            assert clause.size >= 0 and self.after(ref) <= self.arena.size, "a clause is whole"
            assert 0 <= clause.resume <= clause.size, "the search for a watch resumes inside it"
            for i in range(clause.size):
                assert 0 < abs(clause.literals[i]) <= self.num_vars(), "its variables are known"
            ref = self.after(ref)
        return True

    def index_is_sound(self) -> bool:
        num_chained = num_live = 0
        for slot in range(self.buckets.size):
            ref = self.buckets.data[slot]
            while ref:
                clause = self.at(ref)
                head = self.bucket(clause.literals, clause.size)
                assert clause.flags & LIVE, "a deleted clause has left the index"
                assert head == self.buckets.data + slot, "a clause is in the chain of its literals"
                num_chained += 1
                assert num_chained <= self.num_indexed, "a chain ends"
                ref = clause.link
        ref = FIRST_REF
        while ref < self.arena.size:
            num_live += self.at(ref).flags & LIVE
            ref = self.after(ref)
        assert num_live == num_chained == self.num_indexed, "every live clause is in the index"
        return True
