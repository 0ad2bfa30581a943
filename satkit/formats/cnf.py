"""A formula in conjunctive normal form, exactly as the user gave it."""

from satkit.support.vector import IntVector


class Cnf:
    def __init__(self) -> None:
        self.literals = IntVector()
        self.num_vars = 0
        self.num_clauses = 0
