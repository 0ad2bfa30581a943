"""The Jeroslow-Wang phase: satisfy the clauses that are most at risk.

A random assignment falsifies a clause of n literals with the chance 2^-n. The sum of these chances
over a literal's clauses is what making it true saves (Jeroslow and Wang, 1990). The sums are over
the original clauses, and are taken anew only when those change.
"""

import satkit


class JeroslowWang(satkit.Phase):
    """Take the sign that occurs in more and shorter clauses."""

    def setup(self) -> None:
        self.weights = satkit.FloatArray(signed=True)
        self.stale = True

    def on_variables(self, first: int, last: int) -> None:
        self.weights.grow(last)

    def on_formula(self) -> None:
        self.stale = True

    def sign(self, variable: int) -> int:
        if self.stale:
            self.weigh_literals()
        return 1 if self.weights.get(variable) > self.weights.get(-variable) else -1

    def weigh_literals(self) -> None:
        self.weights.fill(0)
        clause = self.state.next_clause(0)
        while clause:
            if not self.state.is_learned(clause):
                size = self.state.clause_size(clause)
                weight = 0.5**size
                for i in range(size):
                    self.weights.add(self.state.clause_at(clause, i), weight)
            clause = self.state.next_clause(clause)
        self.stale = False
