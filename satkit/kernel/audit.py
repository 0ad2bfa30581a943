"""Tests each edit of a preprocessor before it is made, so that an unsound one is named."""

from typing import Any

from cython.cimports.satkit.kernel.layout import LEARNED, NO_CLAUSE, literals_of, variable_of

from satkit.kernel.database import Database
from satkit.kernel.trail import Trail
from satkit.support.errors import PluginError
from satkit.support.vector import IntVector


class Auditor:
    """A new clause may rest on learned clauses. Dropping one may not, as they can be deleted."""

    def __init__(self, db: Database) -> None:
        self.db = db
        self.trail: Trail = self.db.trail
        self.splits = IntVector()
        self.splits_left = 0

    def check_implied(self, literals: Any, size: int) -> None:
        sound = not self.begin(NO_CLAUSE, False) or self.negation_fails(literals, size, 0)
        self.end()
        if not sound:
            self.refuse(
                "added the clause {}, which unit propagation does not imply", literals, size
            )

    def check_rat(self, literals: Any, size: int) -> None:
        sound = not self.begin(NO_CLAUSE, False) or self.negation_fails(literals, size, 0)
        sound = sound or self.resolvents_follow(literals[0])
        self.end()
        if not sound:
            self.refuse(
                "added the clause {}, which is not RAT on its first literal", literals, size
            )

    def check_redundant(self, ref: int) -> None:
        clause = self.db.arena.at(ref)
        if not clause.flags & LEARNED:
            literals = literals_of(clause)
            sound = not self.begin(ref, True) or self.negation_fails(literals, clause.size, 0)
            self.end()
            if not sound:
                self.refuse(
                    "deleted the clause {}, which the other original clauses do not imply",
                    literals,
                    clause.size,
                )

    def check_witness(self, ref: int, witness: int) -> None:
        literals, size = literals_of(self.db.arena.at(ref)), self.db.arena.at(ref).size
        sound = not self.begin(ref, True) or self.negation_fails(literals, size, 0)
        sound = sound or self.resolvents_follow(witness)
        self.end()
        if not sound:
            self.refuse("removed the clause {}, which its witness cannot repair", literals, size)

    def check_elimination(self, variable: int) -> None:
        """Each resolvent on the variable must follow from the clauses without it."""
        self.gather_splits(variable)
        refs = self.db.occurrences.of(variable)
        for i in range(refs.size):
            clause = self.db.arena.at(refs.data[i])
            literals = literals_of(clause)
            # With both its signs true, none of the variable's own clauses takes part.
            self.trail.values[variable] = self.trail.values[-variable] = 1
            sound = not self.begin(NO_CLAUSE, True)
            sound = sound or self.negation_fails(literals, clause.size, variable)
            sound = sound or self.resolvents_follow(variable)
            self.trail.values[variable] = self.trail.values[-variable] = 0
            self.end()
            if not sound:
                self.refuse(
                    "eliminated a variable without adding all resolvents of the clause {}",
                    literals,
                    clause.size,
                )
        self.splits.clear()

    def gather_splits(self, variable: int) -> None:
        """Resolvents that a gate makes needless follow only case by case over its inputs."""
        self.splits.clear()
        refs = self.db.occurrences.of(variable)
        for size in range(3, 9):
            for i in range(refs.size):
                clause = self.db.arena.at(refs.data[i])
                for k in range(size if clause.size == size else 0):
                    self.splits.push(variable_of(literals_of(clause)[k]))

    def begin(self, ignored: int, ignore_learned: bool) -> bool:
        """Whether there is anything to test: from a refuted formula, everything follows."""
        self.db.propagate_root()
        self.db.propagation.ignored = ignored
        self.db.propagation.ignore_learned = ignore_learned
        return not self.db.refuted

    def end(self) -> None:
        self.trail.backtrack(0, False)
        self.db.propagation.ignored = NO_CLAUSE
        self.db.propagation.ignore_learned = False

    def negation_fails(self, literals: Any, size: int, spared: int) -> bool:
        """Assume all literals but one false, and tell whether that propagates to a conflict."""
        for i in range(size):
            if literals[i] != spared:
                if self.trail.values[literals[i]] > 0:
                    return True
                if not self.trail.values[literals[i]]:
                    self.trail.decide(-literals[i])
        return self.db.propagation.propagate() != NO_CLAUSE

    def resolvents_follow(self, pivot: int) -> bool:
        level = self.trail.level
        refs = self.db.occurrences.of(-pivot)
        for i in range(refs.size):
            clause = self.db.arena.at(refs.data[i])
            self.splits_left = 10_000
            follows = self.negation_fails(literals_of(clause), clause.size, -pivot)
            follows = follows or self.every_case_fails(0)
            self.trail.backtrack(level, False)
            if not follows:
                return False
        return True

    def every_case_fails(self, first_split: int) -> bool:
        index = first_split
        while index < self.splits.size and self.trail.values[self.splits.data[index]]:
            index += 1
        self.splits_left -= 1
        if index == self.splits.size or self.splits_left < 0:
            return False
        level = self.trail.level
        for sign in range(-1, 2, 2):
            self.trail.decide(sign * self.splits.data[index])
            fails = self.db.propagation.propagate() != 0 or self.every_case_fails(index + 1)
            self.trail.backtrack(level, False)
            if not fails:
                return False
        return True

    def refuse(self, message: Any, literals: Any, size: int) -> None:
        self.splits.clear()
        clause = " ".join([str(literals[i]) for i in range(size)])
        raise PluginError(message.decode().format(f"({clause})"))
