"""Carries a formula to the solver as clauses, and the answer back to its names."""

from collections.abc import Iterable, Sequence

from satkit.logic.formula import Formula, several, value_of
from satkit.logic.tseitin import Encoder
from satkit.solver.result import Result
from satkit.support.errors import InputError, VerificationError


class Named:
    def __init__(self, formula: Formula, assumptions: Iterable[Formula]) -> None:
        self.assumptions = list(several(assumptions))
        for each in self.assumptions:
            if not isinstance(each, Formula):
                raise InputError(f"a formula takes formulas as assumptions, not {each!r:.60}")
        encoder = Encoder(formula, self.assumptions)
        self.nodes = encoder.nodes
        self.encoding = encoder.encoding()
        self.cnf, self.literals = self.encoding._cnf(), encoder.assumed

    def model(self, literals: Sequence[int]) -> dict[str, bool]:
        """Checked against the formula itself, so that a fault of the encoding cannot pass."""
        model = self.encoding.decode(literals)
        if not value_of(self.nodes, model):
            raise VerificationError("the model does not satisfy the formula, so it is withheld")
        return model

    def by_name(self, result: Result) -> Result:
        if result.model is not None:
            result._model = self.model(result.model)
        if result.core:
            firsts = dict(zip(self.literals[::-1], self.assumptions[::-1], strict=True))
            result.core = [firsts[literal] for literal in result.core]
        return result
