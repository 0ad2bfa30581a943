"""Recovers all the gates that the original clauses define."""

from typing import Any

import cython
from cython.cimports.satkit.raw import charge, literals_in, size_of
from cython.cimports.satkit.toolkit.circuit import AND, IF_THEN_ELSE, XOR
from cython.cimports.satkit.toolkit.gates import other_than

from satkit.kernel.inprocess.editor import Editor
from satkit.support.lists import LiteralInts
from satkit.support.vector import IntVector
from satkit.toolkit.gates import GateFinder


class Circuit:
    """`gates` has the offset of each gate in `words`. A variable may be the output of several."""

    def __init__(self) -> None:
        self.finder = GateFinder()
        self.branches = LiteralInts()
        self.words, self.gates, self.conditions = IntVector(), IntVector(), IntVector()
        self.table = IntVector()

    def extract(self, editor: Editor) -> None:
        """All of them, whatever the budget: one missing gate hides all that lie above it.

        It takes time linear in the formula, which later rounds pay for.
        """
        spent = editor.spent()
        self.finder.marks.reset(editor.state.num_vars)
        self.branches.reset(editor.state.num_vars)
        self.words.resize(1)
        self.gates.clear()
        for variable in range(1, editor.state.num_vars + 1):
            if editor.count(variable) and editor.count(-variable):
                self.index_short_clauses(editor, variable)
                self.extract_ands(editor, variable)
                self.extract_ands(editor, -variable)
                self.extract_choices(editor, variable)
                self.extract_xors(editor, variable)
        editor.extend_budget(editor.spent() - spent)

    def index_short_clauses(self, editor: Editor, output: int) -> None:
        """Hash those that may complete a gate. A table for one variable stays in the cache."""
        self.conditions.clear()
        for sign in range(-1, 2, 2):
            refs = editor.occurrence_list(sign * output)
            for i in range(refs.size):
                size = size_of(editor, refs.data[i])
                if size == 4 or (size == 3 and sign < 0):
                    self.conditions.push(refs.data[i])
        self.table.clear()
        self.table.resize(3 * self.conditions.size + 1)
        while self.conditions.size:
            clause = self.conditions.pop()
            slot = self.slot_of(editor, literals_in(editor, clause), size_of(editor, clause))
            self.table.data[slot] = clause

    def slot_of(self, editor: Editor, literals: Any, size: int) -> int:
        """Where the clause of these literals is in the table, or else where it would go."""
        charge(editor, 1)
        slot = hash_of(literals, size) % self.table.size
        while self.table.data[slot] and not is_clause(
            editor, self.table.data[slot], literals, size
        ):
            slot = slot + 1 if slot + 1 < self.table.size else 0
        return slot

    def has_clause(self, editor: Editor, literals: Any, size: int) -> bool:
        return self.table.data[self.slot_of(editor, literals, size)] != 0

    def extract_ands(self, editor: Editor, output: int) -> None:
        """An equivalence counts as one with a single input."""
        if self.finder.mark_implied(editor, output):
            refs = editor.occurrence_list(output)
            for i in range(refs.size):
                size = size_of(editor, refs.data[i])
                if size < 100 and self.finder.take_and(editor, output, refs.data[i]):
                    self.add_gate(AND, output, size - 1)
                    self.add_others(editor, refs.data[i], output)
        self.finder.unmark_implied()

    def extract_choices(self, editor: Editor, output: int) -> None:
        """If-then-else gates, among which are the exclusive ors of two inputs."""
        refs = editor.occurrence_list(output)
        self.conditions.clear()
        for i in range(refs.size):
            if size_of(editor, refs.data[i]) == 3:
                literals = literals_in(editor, refs.data[i])
                first = literals[1] if literals[0] == output else literals[0]
                second = other_than(literals, output, first)
                self.note_branch(editor, output, -first, -second)
                self.note_branch(editor, output, -second, -first)
        self.branches.set_all(self.conditions.data, self.conditions.size, 0)

    def note_branch(self, editor: Editor, output: int, condition: int, value: int) -> None:
        """Under the condition, the value implies the output. See if the converse holds too."""
        wanted = cython.declare(cython.int[3])
        wanted[0], wanted[1], wanted[2] = -output, -condition, value
        if self.has_clause(editor, wanted, 3):
            self.conditions.push(condition)
            self.branches.of[condition] = value
            if self.branches.of[-condition]:
                self.add_gate(IF_THEN_ELSE, output, 3)
                self.words.push(condition)
                self.words.push(value)
                self.words.push(self.branches.of[-condition])

    def extract_xors(self, editor: Editor, output: int) -> None:
        """Those of three inputs, each by its one clause in which all inputs are negative."""
        for sign in range(-1, 2, 2):
            refs = editor.occurrence_list(sign * output)
            charge(editor, refs.size)
            for i in range(refs.size if refs.size >= 4 else 0):
                clause = refs.data[i]
                if self.is_xor_base(editor, clause, output) and self.completes_xor(editor, clause):
                    self.add_gate(XOR, sign * output, 3)
                    self.add_others(editor, clause, sign * output)

    def is_xor_base(self, editor: Editor, clause: int, output: int) -> bool:
        if size_of(editor, clause) != 4:
            return False
        literals = literals_in(editor, clause)
        i = 0
        while i < 4 and (literals[i] < 0 or literals[i] == output):
            i += 1
        return i == 4

    def completes_xor(self, editor: Editor, clause: int) -> bool:
        """Whether every clause is there that differs from this one in an even number of signs."""
        literals = literals_in(editor, clause)
        wanted = cython.declare(cython.int[4])
        for pattern in range(1, 8):
            flips = pattern | ((pattern ^ pattern >> 1 ^ pattern >> 2) & 1) << 3
            for i in range(4):
                wanted[i] = -literals[i] if flips >> i & 1 else literals[i]
            if not self.has_clause(editor, wanted, 4):
                return False
        return True

    def add_gate(self, kind: int, output: int, size: int) -> None:
        self.gates.push(self.words.size)
        self.words.push(kind)
        self.words.push(output)
        self.words.push(size)

    def add_others(self, editor: Editor, clause: int, output: int) -> None:
        for i in range(size_of(editor, clause)):
            if literals_in(editor, clause)[i] != output:
                self.words.push(-literals_in(editor, clause)[i])


def hash_of(literals: Any, size: int) -> int:
    """The same in every order."""
    total = 0
    for i in range(size):
        code = cython.cast(cython.uint, literals[i])
        code *= 0x4C957F2D
        total += (code ^ code >> 23) * 0x2C1B3C6D
    return total >> 16


def is_clause(editor: Editor, clause: int, literals: Any, size: int) -> bool:
    found = 0
    for i in range(size if size_of(editor, clause) == size else 0):
        for k in range(size):
            found += literals_in(editor, clause)[i] == literals[k]
    return found == size
