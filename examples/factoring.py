"""A preprocessor that adds variables and RAT clauses, and still gets its proof for free.

If (a C) and (b C) are both there for several C, a fresh x stands for "a and b": then (-x a), (-x b)
and one (x C) for each C say the same in fewer clauses. At-most-one constraints are full of these.

satkit solve examples/unsat.cnf --plugin examples/factoring.py --set preprocess+=factoring --verify
"""

import satkit


class Factoring(satkit.Preprocessor):
    """Give a name to two literals that share several clauses' worth of others."""

    min_shared = satkit.Option(3, "the fewest shared rests that earn a variable", low=1)

    def simplify(self, editor: satkit.Editor) -> None:
        for variable in range(1, self.state.num_vars + 1):
            for literal in (variable, -variable):
                if editor.can_extend and editor.has_budget():
                    self.factor(editor, literal)

    def rests(self, editor: satkit.Editor, literal: int) -> dict[frozenset[int], int]:
        """The clauses of a literal, by what is left of them without it."""
        return {frozenset(editor.literals(c)) - {literal}: c for c in editor.occurrences(literal)}

    def factor(self, editor: satkit.Editor, first: int) -> None:
        ours = self.rests(editor, first)
        near = {clause for rest in ours for clause in editor.occurrences(min(rest))}
        for second in sorted({other for c in near for other in editor.literals(c)} - {first}):
            theirs = self.rests(editor, second)
            shared = [rest for rest in ours if rest in theirs]
            if len(shared) >= self.min_shared and second != -first:
                both = editor.new_variable()
                editor.add_rat([-both, first])  # RAT on the first literal: nothing holds `both`.
                editor.add_rat([-both, second])
                for rest in shared:
                    editor.add_rat([both, *rest])  # Its resolvents are the two old clauses.
                    editor.delete(ours[rest])
                    editor.delete(theirs[rest])
                return


@satkit.hookimpl
def satkit_preprocessor() -> dict[str, type]:
    return {"factoring": Factoring}
