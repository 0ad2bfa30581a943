"""Lets a propagator of PySAT, which speaks IPASIR-UP literal by literal, serve satkit."""

from collections.abc import Iterable
from typing import Any

import satkit


class Bridge(satkit.Propagator):
    """The guest hears of a decision level only once that level has an observed literal."""

    def __init__(self, guest: Any) -> None:
        self.guest = guest
        self.is_lazy = bool(getattr(guest, "is_lazy", False))
        self.is_enabled = True
        self.wanted: set[int] = set()  # The variables that the guest observes.
        self.fixed: set[int] = set()  # The literals of level 0 that it has heard of.
        self.level = 0

    def setup(self) -> None:
        self.on_backtrack([], 0)
        self.observe(sorted(self.wanted))

    def want(self, variable: int) -> None:
        self.observe([variable])
        self.wanted.add(abs(variable))

    def on_assign(self, literals: Iterable[int], level: int) -> None:
        for literal in () if self.is_lazy else literals:
            if abs(literal) in self.wanted and literal not in self.fixed:
                while self.level < level:
                    self.level += 1
                    self.guest.on_new_level()
                if not level:
                    self.fixed.add(literal)
                self.guest.on_assignment(literal, not level)

    def on_backtrack(self, literals: list[int], level: int) -> None:
        if level < self.level:
            self.level = level
            self.guest.on_backtrack(level)

    def implied(self) -> list[int]:
        if self.is_lazy or not self.is_enabled:
            return []
        return list(filter(None, self.guest.propagate() or ()))

    def propagate(self) -> list[int]:
        implied = self.implied()
        if not implied and self.is_enabled and not self.is_lazy:
            self.take_clauses()
        return implied

    def explain(self, literal: int) -> list[int]:
        return self.guest.provide_reason(literal)

    def decide(self) -> int:
        literal = self.guest.decide() if self.is_enabled and not self.is_lazy else 0
        return literal if literal and abs(literal) in self.wanted and self.is_free(literal) else 0

    def is_free(self, literal: int) -> bool:
        return abs(literal) > self.state.num_vars or self.state.is_free(literal)

    def check_model(self, model: list[int]) -> bool:
        is_accepted = bool(self.guest.check_model([x for x in model if abs(x) in self.wanted]))
        if not is_accepted:
            self.take_clauses()
        return is_accepted

    def take_clauses(self) -> None:
        """A guest without `has_clause` says that it has none by giving an empty one."""
        has_clause = getattr(self.guest, "has_clause", None)
        while has_clause() if has_clause else True:
            given = list(self.guest.add_clause() or ())
            if not given and not has_clause:
                break
            for clause in given if getattr(self.guest, "multi_clause", False) else [given]:
                self.observe(clause)
                self.add_clause(clause)
            if not has_clause:
                break

    def is_decision(self, literal: int) -> bool:
        level = self.state.level(literal) if abs(literal) <= self.state.num_vars else 0
        return level > 0 and abs(self.state.decision_at(level)) == abs(literal)
