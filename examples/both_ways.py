"""A preprocessor: what follows from both values of a variable is true.

satkit solve examples/unsat.cnf --plugin examples/both_ways.py --set preprocess+=both-ways --verify
"""

import satkit


class BothWays(satkit.Preprocessor):
    """Fix the literals that a variable implies whether it is true or false."""

    def simplify(self, editor: satkit.Editor) -> None:
        for variable in range(1, self.state.num_vars + 1):
            if editor.has_budget() and self.state.is_free(variable):
                common = self.implied(editor, variable) & self.implied(editor, -variable)
                for literal in sorted(common):
                    editor.add([-variable, literal], learned=True)  # A step towards the unit.
                    editor.add([literal])

    def implied(self, editor: satkit.Editor, literal: int) -> set[int]:
        known = self.state.trail_size()
        editor.assume(literal)
        found = set(self.state.trail()[known:])
        editor.backtrack(0)
        return found


@satkit.hookimpl
def satkit_preprocessor() -> dict[str, type]:
    return {"both-ways": BothWays}
