"""Random branching: every free variable is as likely as any other.

It knows nothing, so it is the baseline that a heuristic has to beat, as in Marques-Silva's
comparison (1999). Assigned variables leave the pool only when they are drawn.
"""

import satkit


class Random(satkit.Decision):
    """Branch on a free variable chosen at random."""

    def setup(self) -> None:
        self.random = satkit.Random(self.state.seed)
        self.pool = satkit.IntArray()
        self.in_pool = satkit.IntArray()
        self.size = 0

    def on_variables(self, first: int, last: int) -> None:
        self.pool.grow(last)
        self.in_pool.grow(last)
        for variable in range(first, last + 1):
            self.enter(variable)

    def on_unassign(self, literals: satkit.View) -> None:
        for i in range(literals.size):
            self.enter(abs(literals.at(i)))

    def enter(self, variable: int) -> None:
        if not self.in_pool.get(variable):
            self.in_pool.set(variable, 1)
            self.pool.set(self.size, variable)
            self.size += 1

    def pick(self) -> int:
        while self.size:
            place = self.random.below(self.size)
            variable = self.pool.get(place)
            if self.state.is_free(variable):
                return variable
            self.size -= 1
            self.pool.set(place, self.pool.get(self.size))
            self.in_pool.set(variable, 0)
        return 0
