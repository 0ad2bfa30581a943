"""Finds a symmetry that exchanges two literals, in time that follows the clauses that it moves.

Two colourings start with the two literals marked, in opposite ways, and are refined side by side.
A literal whose colours come to differ must move, to one that has its left colour on the right. All
others are then pinned, which tells the moved ones apart. The method follows saucy (Darga, Sakallah
and Markov, 2008), without its backtracking: it may miss a symmetry, but checks each that it gives.
"""

import cython
from cython.cimports.satkit.raw import (
    IntVector,
    LiteralInts,
    Ranking,
    charge,
    literals_in,
    size_of,
    value_of,
)
from cython.cimports.satkit.structure.colours import add_to, blend, is_open, recolour, scramble
from cython.cimports.satkit.structure.scans import checked

from satkit.kernel.inprocess.editor import Editor
from satkit.structure.colours import Colours


class SymmetryFinder:
    """Looks for symmetries of the original clauses, less what the units make true or false.

    It is good for one call of `simplify`. After edits that leave new symmetries, make a new one.

    num_touched: how many clauses the last symmetry that was found moves
    """

    def __init__(self, editor: Editor) -> None:
        pass  # The work is in __cinit__, which cannot be skipped or repeated.

    def __cinit__(self, editor: Editor) -> None:
        self.editor = checked(editor)
        self.editor.backtrack(0)
        self.colours = Colours()
        self.colours.refine(self.editor)
        # A literal has a left and a right colour if its variable is among the `moved`, and else 0.
        self.left, self.right, self.images = LiteralInts(), LiteralInts(), LiteralInts()
        self.left_sums, self.right_sums = LiteralInts(), LiteralInts()
        self.moved, self.touched, self.met = IntVector(), IntVector(), IntVector()
        self.by_left, self.by_right = Ranking(), Ranking()

    def groups(self, count: int) -> list[tuple[int, list[int]]]:
        """Up to `count` clauses, each with three or more literals that may be interchangeable.

        These are all of its literals, or else literals that are in no other clause. Whole clauses
        come first, and then the larger groups.
        """
        self.catch_up()
        return self.colours.groups(self.editor, count)

    def balanced(self, count: int) -> list[int]:
        """Up to `count` variables that a symmetry may negate, the most frequent first."""
        self.catch_up()
        return self.colours.balanced(self.editor, count)

    def swap(self, first: int, second: int) -> dict[int, int] | None:
        """A symmetry that exchanges two literals, as the image of each variable that it moves.

        Gives None if it finds none within the budget.
        """
        self.catch_up()
        if not self.editor.can_remove(first) or not self.editor.can_remove(second):
            return None
        if first == second:
            return {}
        if not self.search(first, second):
            return None
        self.num_touched = self.touched.size
        moved = self.moved.data
        return {moved[i]: self.images.of[moved[i]] for i in range(self.moved.size)}

    def catch_up(self) -> None:
        """Colours only guide the search, so new variables may do without."""
        self.editor.backtrack(0)
        num_vars = self.editor.state.num_vars
        self.colours.of_literal.fit(num_vars)
        self.colours.binaries.fit(num_vars)
        for table in (self.left, self.right, self.images, self.left_sums, self.right_sums):
            cython.cast(LiteralInts, table).fit(num_vars)

    def search(self, first: int, second: int) -> bool:
        self.forget()
        self.join(abs(first))
        if second != -first:
            self.join(abs(second))
        self.pair(first, second)
        known = 0
        while known < self.moved.size:
            known = self.moved.size
            if not self.refine(False):
                return False
        return self.match() and self.images.of[first] == second

    def forget(self) -> None:
        self.touched.clear()
        while self.moved.size:
            variable = self.moved.pop()
            self.left.of[variable] = self.left.of[-variable] = 0
            self.images.of[variable] = self.images.of[-variable] = 0

    def join(self, variable: int) -> None:
        for sign in range(-1, 2, 2):
            refs = self.editor.occurrence_list(sign * variable)
            charge(self.editor, refs.size)
            for i in range(refs.size):
                if self.is_untouched(refs.data[i]) and is_open(self.editor, refs.data[i]):
                    self.touched.push(refs.data[i])
        self.moved.push(variable)
        for sign in range(-1, 2, 2):
            colour = self.colours.of_literal.of[sign * variable] | 1
            self.left.of[sign * variable] = self.right.of[sign * variable] = colour

    def is_untouched(self, clause: int) -> bool:
        i = 0
        while i < size_of(self.editor, clause):
            if self.left.of[literals_in(self.editor, clause)[i]]:
                return False
            i += 1
        return True

    def pair(self, first: int, second: int) -> None:
        """Give two literals, and their negations, colours that only the other can match."""
        for sign in range(-1, 2, 2):
            one, other = sign * first, sign * second
            self.left.of[one] = self.right.of[other] = blend(one, other)
            self.left.of[other] = self.right.of[one] = blend(other, one)

    def refine(self, pinned: bool) -> bool:
        """One round. Gives False if the two sides no longer have the same colours."""
        self.met.clear()
        for i in range(self.touched.size):
            self.add_up(self.touched.data[i], pinned)
        left_sums, right_sums, frozen = self.left_sums.of, self.right_sums.of, False
        for i in range(0 if pinned else self.met.size):
            literal = self.met.data[i]
            if left_sums[literal] != right_sums[literal] and not self.left.of[literal]:
                frozen = frozen or not self.editor.can_remove(literal)
                self.join(abs(literal))
        balance = 0
        for i in range(self.moved.size):
            variable = self.moved.data[i]
            recolour(self.left.of, left_sums, variable)
            recolour(self.right.of, right_sums, variable)
            for sign in range(-1, 2, 2):
                balance += self.left.of[sign * variable]
                balance -= self.right.of[sign * variable]
        self.left_sums.set_all(self.met.data, self.met.size, 0)
        self.right_sums.set_all(self.met.data, self.met.size, 0)
        return not balance and not frozen and self.editor.has_budget()

    def add_up(self, clause: int, pinned: bool) -> None:
        literals, size = literals_in(self.editor, clause), size_of(self.editor, clause)
        charge(self.editor, 1 + (size >> 2))
        left = right = 0
        for i in range(size):
            if self.left.of[literals[i]]:
                left += self.left.of[literals[i]]
                right += self.right.of[literals[i]]
            elif not value_of(self.editor, literals[i]):
                own = blend(literals[i], 0) if pinned else self.colours.of_literal.of[literals[i]]
                left += own
                right += own
        left, right = blend(left, 1), blend(right, 1)
        for i in range(size):
            if not value_of(self.editor, literals[i]):
                if not self.left_sums.of[literals[i]]:
                    self.met.push(literals[i])
                add_to(self.left_sums.of, literals[i], left)
                add_to(self.right_sums.of, literals[i], right)

    def match(self) -> bool:
        """Refine until each moved literal has one image. Where that stalls, guess one."""
        known = 0
        while self.refine(True):
            classes = self.count_classes()
            if classes == self.by_left.size:
                for i in range(classes):
                    literal, image = self.by_left.entries[i].item, self.by_right.entries[i].item
                    self.images.of[literal], self.images.of[-literal] = image, -image
                return self.is_symmetry()
            if classes == known:
                self.pair_first_tie()
            elif not known and self.negation_holds():
                return True
            known = classes
        return False

    def count_classes(self) -> int:
        self.by_left.size = self.by_right.size = 0
        for i in range(2 * self.moved.size):
            literal = self.moved.data[i >> 1] * (1 if i & 1 else -1)
            self.by_left.add(literal, cython.cast(cython.uint, self.left.of[literal]))
            self.by_right.add(literal, cython.cast(cython.uint, self.right.of[literal]))
        self.by_left.sort()
        self.by_right.sort()
        charge(self.editor, 1 + 2 * self.moved.size)
        classes = 1
        for i in range(1, self.by_left.size):
            classes += self.by_left.entries[i].key != self.by_left.entries[i - 1].key
        return classes

    def negation_holds(self) -> bool:
        """Negating all that moves is a common symmetry, which would take a guess for each."""
        for i in range(self.moved.size):
            variable = self.moved.data[i]
            if self.left.of[variable] != self.right.of[-variable]:
                return False
            self.images.of[variable], self.images.of[-variable] = -variable, variable
        return self.is_symmetry()

    def pair_first_tie(self) -> None:
        entries, i = self.by_left.entries, 0
        while entries[i].key != entries[i + 1].key:
            i += 1
        self.pair(entries[i].item, self.by_right.entries[i].item)

    def is_symmetry(self) -> bool:
        """Whether the image of each touched clause is one. Hashes only say which to compare."""
        self.by_left.size = self.by_right.size = 0
        for i in range(self.touched.size):
            self.by_left.add(self.touched.data[i], self.key_of(self.touched.data[i], True))
            self.by_right.add(self.touched.data[i], self.key_of(self.touched.data[i], False))
        self.by_left.sort()
        self.by_right.sort()
        charge(self.editor, 3 * self.touched.size)
        for i in range(self.touched.size):
            if not self.maps_onto(self.by_left.entries[i].item, self.by_right.entries[i].item):
                return False
        return True

    def key_of(self, clause: int, mapped: bool) -> int:
        total = 0
        for i in range(size_of(self.editor, clause)):
            literal = literals_in(self.editor, clause)[i]
            if not value_of(self.editor, literal):
                total += scramble((self.images.of[literal] if mapped else 0) or literal)
        return total >> 16

    def maps_onto(self, clause: int, other: int) -> bool:
        """Whether each free literal of `other` is in the image of `clause`."""
        literals, marks, inside = literals_in(self.editor, clause), self.left_sums.of, True
        for i in range(size_of(self.editor, clause)):
            marks[self.images.of[literals[i]] or literals[i]] = True
        for i in range(size_of(self.editor, other)):
            literal = literals_in(self.editor, other)[i]
            inside = inside and (marks[literal] or value_of(self.editor, literal) < 0)
        for i in range(size_of(self.editor, clause)):
            marks[self.images.of[literals[i]] or literals[i]] = False
        return inside
