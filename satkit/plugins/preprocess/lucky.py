"""Lucky phases: try a few simple assignments before any search.

Encoders tend to number a circuit from its inputs to its outputs. Deciding the variables in that
order, or in reverse, and all alike, often runs through without a conflict. The idea is from
CaDiCaL (Biere, 2018).
"""

from cython.cimports.satkit.raw import try_saved_phases

import satkit


class Lucky(satkit.Preprocessor):
    """Look for a model by deciding all variables in order, all false or all true."""

    when = satkit.Option(
        "before", satkit.Preprocessor.when.help, choices=satkit.Preprocessor.when.choices
    )

    def setup(self) -> None:
        self.attempts = 0

    def simplify(self, editor: satkit.Editor) -> None:
        for _ in range(4):
            editor.backtrack(0)
            if not editor.has_budget():
                break
            attempt = self.attempts % 4
            if self.descends(editor, 1 if attempt < 2 else -1, 1 if attempt % 2 else -1):
                for position in range(self.state.trail_size()):
                    literal = self.state.trail_at(position)
                    editor.saved_phases.set(literal, literal)
                try_saved_phases(editor)
                break
            self.attempts += 1

    def descends(self, editor: satkit.Editor, step: int, sign: int) -> bool:
        """One descent reads the formula once at most, so it may always be finished."""
        variable = 1 if step > 0 else self.state.num_vars
        for _ in range(self.state.num_vars):
            if self.state.is_free(variable) and not self.assigns(editor, sign * variable):
                return False
            variable += step
        return True

    def assigns(self, editor: satkit.Editor, literal: int) -> bool:
        """Assume a literal, or else its negation."""
        level = self.state.decision_level()
        has_budget = editor.has_budget()
        if not editor.assume(literal):
            return True
        editor.backtrack(level)
        return has_budget and not editor.assume(-literal)
