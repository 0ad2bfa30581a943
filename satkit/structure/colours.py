"""Colour refinement by hashing: literals that a symmetry can exchange get the same colour."""

import operator
from typing import Any

import cython
from cython.cimports.satkit.raw import (
    LiteralInts,
    Ranking,
    charge,
    clause_after,
    is_learned,
    literals_in,
    size_of,
    value_of,
)
from cython.cimports.satkit.structure.colours import add_to, blend, is_open, recolour

from satkit.kernel.inprocess.editor import Editor

ROUNDS = cython.declare(cython.int, 3)


class Colours:
    """They are of the original clauses, less what the units make true or false."""

    def __init__(self) -> None:
        self.of_literal, self.sums, self.binaries = LiteralInts(), LiteralInts(), LiteralInts()
        self.ranking = Ranking()
        self.num_vars = -1

    def refine(self, editor: Editor) -> None:
        """A frozen variable must stay as it is, so each of its literals has a colour to itself."""
        num_vars = editor.state.num_vars
        self.of_literal.fit(num_vars)
        self.binaries.reset(num_vars)
        colours = self.of_literal.of
        for literal in range(-num_vars, num_vars + 1):
            colours[literal] = blend(0, 0 if literal and editor.can_remove(literal) else literal)
        for round_number in range(ROUNDS):
            self.sums.reset(num_vars)
            clause = clause_after(editor, 0)
            while clause:
                if not is_learned(editor, clause) and is_open(editor, clause):
                    self.add_up(editor, clause, round_number == 0)
                clause = clause_after(editor, clause)
            for variable in range(1, num_vars + 1):
                recolour(colours, self.sums.of, variable)
        self.num_vars = num_vars

    def add_up(self, editor: Editor, clause: int, counting: bool) -> None:
        literals, size = literals_in(editor, clause), size_of(editor, clause)
        charge(editor, 1 + (size >> 3))
        total = 0
        for i in range(size):
            if not value_of(editor, literals[i]):
                total += self.of_literal.of[literals[i]]
        total = blend(total, 1)
        for i in range(size):
            add_to(self.sums.of, literals[i], total)
            if counting and size == 2:
                add_to(self.binaries.of, literals[i], 1)

    def groups(self, editor: Editor, count: int) -> list[Any]:
        """See `SymmetryFinder.groups`."""
        ranked = Ranking()
        clause = clause_after(editor, 0)
        while clause:
            if size_of(editor, clause) > 2 and not is_learned(editor, clause):
                self.rank(editor, clause, ranked)
            clause = clause_after(editor, clause)
        ranked.sort()
        found: dict[int, Any] = {}
        for i in range(ranked.size):
            clause = ranked.entries[i].item
            colour = self.commonest(editor, clause)
            if len(found) == count:
                break
            if colour not in found:
                group = []
                for literal in editor.literals(clause):
                    if self.of_literal.of[cython.cast(cython.int, literal)] == colour:
                        group.append(literal)
                found[colour] = clause, sorted(group, key=operator.abs)
        return list(found.values())

    def rank(self, editor: Editor, clause: int, ranked: Ranking) -> None:
        literals, colour = literals_in(editor, clause), self.commonest(editor, clause)
        members = weight = 0
        only_here = True
        for i in range(size_of(editor, clause)):
            if self.of_literal.of[literals[i]] == colour:
                members += 1
                weight += self.binaries.of[-literals[i]]
                only_here = only_here and editor.count(literals[i]) == 1
        is_whole = members == size_of(editor, clause)
        if members > 2 and (is_whole or only_here) and is_open(editor, clause):
            key = is_whole << 20 | min(members, 0xFFFFF)
            ranked.add(clause, ~(key << 20 | min(weight, 0xFFFFF)))

    def commonest(self, editor: Editor, clause: int) -> int:
        """The colour that most literals of a clause have."""
        literals, size = literals_in(editor, clause), size_of(editor, clause)
        charge(editor, 1 + (size >> 2))
        self.ranking.size = 0
        for i in range(size):
            self.ranking.add(literals[i], cython.cast(cython.uint, self.of_literal.of[literals[i]]))
        self.ranking.sort()
        entries = self.ranking.entries
        best = longest = run = 0
        for i in range(size):
            run = run + 1 if i and entries[i].key == entries[i - 1].key else 1
            if run > longest:
                best, longest = entries[i].item, run
        return self.of_literal.of[best]

    def balanced(self, editor: Editor, count: int) -> list[int]:
        """See `SymmetryFinder.balanced`."""
        ranked = Ranking()
        for variable in range(1, self.num_vars + 1):
            is_balanced = self.of_literal.of[variable] == self.of_literal.of[-variable]
            if is_balanced and editor.can_remove(variable) and editor.count(variable):
                ranked.add(variable, ~cython.cast(cython.uint, editor.count(variable)))
        ranked.sort()
        return [ranked.entries[i].item for i in range(min(count, ranked.size))]
