"""What holds for one call only: the assumptions, and the constraint clause.

Both are made true by the first decisions (Eén and Sörensson, 2003; Froleyks and Biere, 2021), so
no learned clause depends on them.
"""

import cython

from satkit.kernel.analyze import Analyzer
from satkit.kernel.trail import Trail
from satkit.support.vector import IntVector


class Assumptions:
    def __init__(self, analyzer: Analyzer) -> None:
        self.analyzer = analyzer
        self.trail: Trail = self.analyzer.trail
        self.literals = IntVector()
        self.constraint = IntVector()
        self.placed_before = IntVector()
        self.core = IntVector()
        self.placed = 0
        self.has_constraint = self.failed = False

    def replace(self, literals: list[int], constraint: list[int] | None) -> int:
        """Take those of a new call. Gives the level up to which the old trail still serves."""
        shared = 0
        while shared < min(len(literals), self.literals.size):
            if cython.cast(cython.int, literals[shared]) != self.literals.data[shared]:
                break
            shared += 1
        self.literals.size = shared
        for i in range(shared, len(literals)):
            self.literals.push(literals[i])
        self.has_constraint = constraint is not None
        self.constraint.clear()
        for literal in constraint or ():
            self.constraint.push(literal)
        self.core.clear()
        self.failed = False
        while self.placed_before.size and self.placed_before.last() >= shared:
            self.placed_before.pop()
        self.placed = self.placed_before.last() if self.placed_before.size else 0
        return self.placed_before.size

    def are_pending(self) -> bool:
        return self.placed < self.literals.size + self.has_constraint

    def next_decision(self) -> int:
        """The literal to decide next. Gives 0 if all hold already, or if one has `failed`."""
        decision = 0
        while self.are_pending() and not decision and not self.failed:
            literal = self.literals.data + self.placed
            if self.placed == self.literals.size:
                decision = self.constraint_decision()
            elif self.trail.values[literal[0]] < 0:
                self.failed = True
                self.core.push(literal[0])
                self.analyzer.find_decisions(literal, 1, self.core)
            elif not self.trail.values[literal[0]]:
                decision = literal[0]
            if decision:
                self.placed_before.push(self.placed)
            self.placed += 1
        return decision

    def constraint_decision(self) -> int:
        free = 0
        for i in range(self.constraint.size):
            literal = self.constraint.data[i]
            if self.trail.values[literal] > 0:
                return 0
            if not self.trail.values[literal] and not free:
                free = literal
        if not free:
            self.failed = True
            self.analyzer.find_decisions(self.constraint.data, self.constraint.size, self.core)
        return free

    def on_backtrack(self, level: int) -> None:
        if level < self.placed_before.size:
            self.placed = self.placed_before.data[level]
            self.placed_before.size = level
