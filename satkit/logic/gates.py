"""Clauses that define one literal as a function of others. An equal gate is made only once."""

from collections.abc import Callable, Iterable

# A literal that is always true. It never reaches a clause.
TOP = 1 << 40


class Gates:
    def __init__(self, num_vars: int) -> None:
        self.num_vars = num_vars
        self.clauses: list[list[int]] = []
        self.known: dict[tuple[object, ...], int] = {}

    def require(self, literals: Iterable[int]) -> None:
        """Add a clause, unless it is always true."""
        clause = dict.fromkeys(literal for literal in literals if literal != -TOP)
        if TOP not in clause and not any(-literal in clause for literal in clause):
            self.clauses.append(list(clause))

    def gate(self, key: tuple[object, ...], define: Callable[[int], list[list[int]]]) -> int:
        if key not in self.known:
            self.num_vars += 1
            self.known[key] = self.num_vars
            for clause in define(self.num_vars):
                self.require(clause)
        return self.known[key]

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = set(literals) - {TOP}
        if -TOP in distinct or any(-literal in distinct for literal in distinct):
            return -TOP
        if len(distinct) < 2:
            return distinct.pop() if distinct else TOP
        inputs = sorted(distinct)
        return self.gate(
            ("and", *inputs),
            lambda out: [*([-out, x] for x in inputs), [out, *(-x for x in inputs)]],
        )

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def xor(self, one: int, other: int) -> int:
        sign = 1 if (one > 0) == (other > 0) else -1
        a, b = sorted((abs(one), abs(other)))
        if a == b or b == TOP:
            return sign * (-TOP if a == b else -a)
        return sign * self.gate(
            ("xor", a, b), lambda out: [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        )

    def ite(self, c: int, yes: int, no: int) -> int:
        if abs(c) == TOP or yes == no:
            return yes if c > 0 else no
        return self.gate(
            ("ite", c, yes, no),
            lambda out: [[-out, -c, yes], [out, -c, -yes], [-out, c, no], [out, c, -no]],
        )

    def real(self, literal: int) -> int:
        """A literal that a solver can take, also for a constant."""
        if abs(literal) != TOP:
            return literal
        return literal // TOP * self.gate(("true",), lambda out: [[out]])
