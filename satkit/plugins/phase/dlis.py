"""The DLIS phase: take the value that satisfies more of the clauses that are still open.

It is the greedy step towards a model (Marques-Silva, 1999). Only the chosen variable's original
clauses are read, so it keeps no counts and works beside any decision plugin.
"""

import satkit


class Dlis(satkit.Phase):
    """Take the sign that occurs in more of the clauses not yet satisfied."""

    def sign(self, variable: int) -> int:
        return 1 if self.count_open(variable) > self.count_open(-variable) else -1

    def count_open(self, literal: int) -> int:
        count = 0
        for i in range(self.state.num_occurrences(literal)):
            count += self.is_open(self.state.occurrence_at(literal, i))
        return count

    def is_open(self, clause: int) -> bool:
        size = self.state.clause_size(clause)
        i = 0
        while i < size and self.state.value(self.state.clause_at(clause, i)) <= 0:
            i += 1
        return i == size
