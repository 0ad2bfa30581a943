"""Symmetry breaking by units, each certified by the symmetry as its witness.

These are the three rules of Anders, Codel and Heule ("Orbitopal Fixing in SAT", 2026). Each is
applied to the formula that the last has left, so that rows and columns need not be found as wholes:
what is still interchangeable shows in the colours of the literals.
"""

import satkit
from satkit.structure import SymmetryFinder

PASSES = 5  # over the formula, for each new colouring
MOST_REWARD = 150  # times the budget


class Symmetry(satkit.Preprocessor):
    """Find interchangeable literals, and fix some of them. It removes models."""

    when = satkit.Option(
        "before", satkit.Preprocessor.when.help, choices=satkit.Preprocessor.when.choices
    )
    attempts = satkit.Option(8, "groups of literals to try for each fixing", low=1, high=1000)
    max_steps = satkit.Option(
        100_000_000,
        "the most work, in steps, that witnesses may cost the checker of a DRAT proof",
        low=0,
        high=10**12,
    )

    def setup(self) -> None:
        self.steps_left = self.max_steps

    def simplify(self, editor: satkit.Editor) -> None:
        self.editor, self.ceiling = editor, MOST_REWARD * editor.budget
        self.is_refused = not editor.can_extend
        while not self.is_refused and self.can_colour() and self.fix_some(SymmetryFinder(editor)):
            editor.apply_units()

    def can_colour(self) -> bool:
        price = PASSES * (self.state.num_clauses() + self.state.num_active())
        return self.editor.has_budget() and self.editor.spent() + price < self.editor.budget

    def fix_some(self, finder: SymmetryFinder) -> bool:
        for clause, group in finder.groups(self.attempts):
            if all(self.editor.count(literal) == 1 for literal in group):
                fixed = self.fix_orbitope(finder, group)
            else:
                assert len(group) == len(self.editor.literals(clause))
                fixed = self.fix_clause(finder, group)
            if fixed:
                return True
        return any(self.fix_negation(finder, variable) for variable in finder.balanced(2))

    def fix_orbitope(self, finder: SymmetryFinder, group: list[int]) -> bool:
        """These literals are in one clause alone. If any has to be true, the first will do."""
        first, fixed = group[0], False
        for done, other in enumerate(group[1:]):
            symmetry = self.swap(finder, first, other, len(group) - 1 - done)
            if symmetry is None:
                break
            del symmetry[abs(first)], symmetry[abs(other)]
            fixed |= self.add([-other], {**symmetry, first: True, other: False})
        return fixed

    def fix_clause(self, finder: SymmetryFinder, clause: list[int]) -> bool:
        """Some literal is true, and a symmetry takes it to the first."""
        first, symmetries = clause[0], {}
        for done, other in enumerate(clause[1:]):
            symmetry = self.swap(finder, first, other, len(clause) - 1 - done)
            if symmetry is None:
                return False
            symmetries[other] = symmetry
        is_led = all(self.add([first, -other], each) for other, each in symmetries.items())
        return is_led and self.add([first], {})

    def fix_negation(self, finder: SymmetryFinder, variable: int) -> bool:
        """A symmetry that negates a variable leaves a model with either value."""
        symmetry = self.swap(finder, variable, -variable, 1)
        return symmetry is not None and self.add([variable], symmetry)

    def swap(
        self, finder: SymmetryFinder, first: int, second: int, to_come: int
    ) -> dict[int, int] | None:
        """A symmetry, if budget and proof have room for so many. Finding one earns budget."""
        spent = self.editor.spent()
        symmetry = None if self.is_refused else finder.swap(first, second)
        if (self.editor.spent() - spent) * to_come > self.ceiling // 50:
            return None
        if symmetry is not None and self.editor.expands_witnesses:
            # drat-trim reads the whole formula for each step of RAT, of which a variable takes six.
            steps = 6 * (finder.num_touched + len(symmetry) * self.state.num_clauses() // 100)
            if steps * to_come > self.steps_left:
                return None
            self.steps_left -= steps
        if symmetry is not None and self.editor.budget < self.ceiling:
            self.editor.extend_budget(3 * (self.editor.spent() - spent))
        return symmetry

    def add(self, clause: list[int], witness: dict[int, int]) -> bool:
        spent = self.editor.spent()
        self.is_refused = not self.editor.add_redundant(clause, witness)
        self.editor.extend_budget(self.editor.spent() - spent)
        return not self.is_refused
