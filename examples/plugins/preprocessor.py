"""satkit solve FILE --plugin preprocessor.py --set preprocess+=merge"""

import satkit


class Merge(satkit.Preprocessor):
    """Of two clauses that differ in one sign, such as (1 2 3) and (1 2 -3), keep (1 2)."""

    def simplify(self, editor: satkit.Editor) -> None:
        seen: dict[frozenset[int], int] = {}
        for clause in editor.clauses():
            if not editor.has_budget():
                break
            literals = frozenset(editor.literals(clause))
            for literal in literals:
                if twin := seen.pop(literals ^ {literal, -literal}, None):
                    editor.strengthen(clause, literal)  # The editor writes the proof.
                    editor.delete(twin)
                    break
            else:
                seen[literals] = clause


@satkit.hookimpl
def satkit_preprocessor():
    return {"merge": Merge}
