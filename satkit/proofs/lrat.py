"""A strict LRAT checker, short enough to read in one sitting. It searches for nothing.

A step adds a lemma and lists *hints*, ids of earlier clauses. With the lemma's literals false, each
hint must have one literal left, which becomes true, until a hint has none: so the lemma is implied.
If the hints run out first, the lemma must be RAT on its first literal p. Then every clause that
holds -p must lead to such a conflict once its other literals are false too, by the hints that
follow its negated id. Either way a satisfiable formula stays satisfiable, so one that gains the
empty clause was unsatisfiable. (The format is by Cruz-Filipe, Heule, Hunt, Kaufmann and
Schneider-Kamp.)
"""

from typing import Any

import cython
from cython.cimports.satkit.proofs.constants import DELETION

from satkit.formats.cnf import Cnf
from satkit.proofs.encoder import Encoder
from satkit.proofs.scanner import Scanner
from satkit.proofs.verdict import Rejected, show_clause
from satkit.support.deadline import Deadline
from satkit.support.memory import Table
from satkit.support.vector import IntVector


class LratChecker:
    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self.clauses: dict[int, IntVector] = {}  # by id
        self.holders: dict[int, set[int]] = {}  # ids by literal, kept from the first RAT step on
        self.last_id = 0
        self.work = 0  # since the deadline was last polled
        self.table = Table(1, True)
        self.is_false: Any = cython.NULL  # by literal
        self.falsified = IntVector()

    def check(self, cnf: Cnf, proof: Scanner, as_drat: Encoder | None) -> None:
        """Raise Rejected unless the proof refutes the formula. `as_drat` gets it without hints."""
        start = 0
        for end in range(cnf.literals.size):
            if cnf.literals.data[end] == 0:
                self.store(self.last_id + 1, self.copy(cnf.literals.data + start, end - start))
                start = end + 1
        while proof.read_lrat():
            if proof.kind == DELETION:
                for i in range(proof.hints.size):
                    clause = self.delete(proof.hints.data[i])
                    if as_drat is not None and clause is not None:
                        as_drat.binary_step(proof.kind, clause)
                continue
            clause = self.copy(proof.literals.data, proof.literals.size)
            try:
                self.derive(clause, proof.hints)
                self.store(proof.identifier, clause)
            except Rejected as cause:
                lemma = f"lemma {proof.identifier} ({show_clause(clause.tolist())})"
                raise Rejected(f"step {proof.step}: {lemma}: {cause}") from None
            if as_drat is not None:
                as_drat.binary_step(proof.kind, clause)
            if clause.size == 0:
                return
        raise Rejected(f"the proof ends after step {proof.step} without the empty clause")

    def derive(self, lemma: IntVector, hints: IntVector) -> None:
        """Raise Rejected unless the hints justify the lemma."""
        self.backtrack(0)
        if self.falsify_all(lemma, 0) or self.propagate(hints, 0):
            return
        if lemma.size == 0:
            raise Rejected("its hints reach no conflict")
        opposite = -lemma.data[0]
        groups = {-hints.data[i]: i + 1 for i in range(hints.size) if hints.data[i] < 0}
        partners = self.holders_of(opposite)
        for identifier in groups.keys() - partners:
            raise Rejected(f"there is no clause {identifier} that holds {opposite}")
        shared = self.falsified.size
        for identifier in partners:
            if not (
                self.falsify_all(self.find(identifier), opposite)
                or self.propagate(hints, groups.get(identifier, hints.size))
            ):
                raise Rejected(
                    f"its hints reach no conflict, nor show it RAT against clause {identifier}"
                )
            self.backtrack(shared)

    def propagate(self, hints: IntVector, start: int) -> bool:
        """Follow the positive hints from `start` on, and tell whether they reach a conflict."""
        for i in range(start, hints.size):
            if hints.data[i] < 0:
                break
            clause = self.find(hints.data[i])
            left = 0
            for j in range(clause.size):
                literal = clause.data[j]
                if not self.is_false[literal] and literal != left:
                    if left:
                        raise Rejected(f"hint {hints.data[i]} is not unit")
                    left = literal
            if not left:
                return True
            self.falsify(-left)
        return False

    def falsify_all(self, clause: IntVector, skipped: int) -> bool:
        """Make the literals false, and tell whether that contradicts what is assumed already."""
        for i in range(clause.size):
            if clause.data[i] != skipped:
                if self.is_false[-clause.data[i]]:
                    return True
                self.falsify(clause.data[i])
        return False

    def falsify(self, literal: int) -> None:
        if not self.is_false[literal]:
            self.is_false[literal] = True
            self.falsified.push(literal)

    def backtrack(self, size: int) -> None:
        while self.falsified.size > size:
            self.is_false[self.falsified.pop()] = False

    def copy(self, literals: Any, size: int) -> IntVector:
        """A new clause, with room in the assignment for its variables."""
        clause = IntVector()
        clause.extend(literals, size)
        for i in range(size):
            self.is_false = cython.cast(cython.p_char, self.table.fit(abs(literals[i])))
        return clause

    def find(self, identifier: int) -> IntVector:
        clause = self.clauses.get(identifier)
        if clause is None:
            raise Rejected(f"hint {identifier} names no clause")
        self.spend(clause.size)
        return clause

    def store(self, identifier: int, clause: IntVector) -> None:
        if identifier <= self.last_id:
            raise Rejected(f"its id must be above {self.last_id}")
        self.last_id = identifier
        self.clauses[identifier] = clause
        self.spend(clause.size)
        if self.holders:
            self.index(identifier, clause)

    def delete(self, identifier: int) -> IntVector | None:
        clause = self.clauses.pop(identifier, None)
        if clause is not None and self.holders:
            for literal in clause.tolist():
                self.holders[literal].discard(identifier)
        return clause

    def holders_of(self, literal: int) -> set[int]:
        """The ids of all clauses that hold a literal."""
        if not self.holders:
            for identifier, clause in self.clauses.items():
                self.index(identifier, clause)
        return self.holders.get(literal, set())

    def index(self, identifier: int, clause: IntVector) -> None:
        self.spend(50 * clause.size)
        for literal in clause.tolist():
            self.holders.setdefault(literal, set()).add(identifier)

    def spend(self, work: int) -> None:
        self.work += 10 + work
        if self.work > 100_000:
            self.work = 0
            self.deadline.check()
