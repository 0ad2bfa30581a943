"""satkit solve FILE --plugin decision.py --set decision=berkmin"""

from collections import deque

import satkit


class Berkmin(satkit.Decision):
    """Branch inside the latest learned clause that is not satisfied (Goldberg and Novikov)."""

    memory = satkit.Option(16, "how many learned clauses to look at", low=1, high=10_000, log=True)
    inner = satkit.Option("vsids", "who picks when all of them are satisfied", hook="decision")

    def setup(self) -> None:
        self.recent: deque[list[int]] = deque(maxlen=self.memory)

    def on_learn(self, clause: satkit.View) -> None:
        self.recent.appendleft(clause.tolist())  # The view itself expires with this call.

    def pick(self) -> int:
        state = self.state
        for clause in self.recent:
            if all(state.value(literal) <= 0 for literal in clause):
                for literal in clause:
                    if state.is_free(literal):
                        return abs(literal)
        return self.inner.pick()


@satkit.hookimpl
def satkit_decision():
    return {"berkmin": Berkmin}
