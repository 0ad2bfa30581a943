"""satkit solve FILE --split --plugin splitter.py --set splitter=busiest"""

import satkit


class Busiest(satkit.Splitter):
    """Split on the variable that is in the most clauses with both signs."""

    def split(self, editor: satkit.Editor) -> int:
        free = filter(self.state.is_free, range(1, self.state.num_vars + 1))
        return max(free, key=lambda v: editor.count(v) * editor.count(-v), default=0)


@satkit.hookimpl
def satkit_splitter():
    return {"busiest": Busiest}
