"""Watched DLIS: count a literal's open clauses among those that watch it.

A clause whose two watches are both free is probably not satisfied, so the watch lists give a sample
of what DLIS (Marques-Silva, 1999) counts, learned clauses included, with nothing to keep up to
date. The price is a walk over the watches at each decision.
"""

import satkit


class WatchedDlis(satkit.Decision):
    """Branch on the variable that most clauses watch together with another free one."""

    def pick(self) -> int:
        best, highest = 0, -1
        for variable in range(1, self.state.num_vars + 1):
            if not self.state.is_free(variable):
                continue
            # The sum of both signs ranks as their mean does, and cannot exceed the watches.
            if self.state.num_watches(variable) + self.state.num_watches(-variable) > highest:
                score = self.count_open(variable) + self.count_open(-variable)
                if score > highest:
                    best, highest = variable, score
        return best

    def count_open(self, literal: int) -> int:
        count = 0
        for i in range(self.state.num_watches(literal)):
            clause = self.state.watch_at(literal, i)
            other = self.state.clause_at(clause, 0) + self.state.clause_at(clause, 1) - literal
            if not self.state.value(other):
                count += 1
        return count
