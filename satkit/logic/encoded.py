"""Carries a formula to the solver as clauses, and the answer back to its names."""

from collections.abc import Sequence
from typing import Any

from satkit.logic.model import Model
from satkit.logic.nodes import Node, values_of
from satkit.logic.tseitin import TseitinEncoder
from satkit.solver.result import Result
from satkit.support.deadline import Deadline
from satkit.support.errors import VerificationError
from satkit.support.polling import polled


class EncodedFormula:
    """Making one, and decoding a model, raise Stopped once the deadline has expired."""

    def __init__(self, formula: Node, assumptions: Sequence[Node], deadline: Deadline) -> None:
        self.assumptions, self.deadline = assumptions, deadline
        encoder = TseitinEncoder(deadline)
        self.literals = encoder.encode([formula], assumptions)
        self.roots, self.nodes = [formula, *assumptions], encoder.nodes
        self.cnf, self.numbers = encoder.gates.cnf, encoder.numbers

    def model(self, literals: Sequence[int]) -> Model:
        """Checked against the formula itself, so that a fault of the encoding cannot pass."""
        names = polled(self.numbers, self.deadline)  # They have the first numbers.
        model = Model(zip(names, (literal > 0 for literal in literals), strict=False))
        values = values_of(polled(self.nodes, self.deadline), model)
        if not all(values[id(root)] for root in self.roots):
            raise VerificationError("the model does not satisfy the formula, so it is withheld")
        return model

    def by_name(self, result: Result) -> Result[Any]:
        if result.model is not None:
            return result._replace(_model=self.model(result.model))
        if result.core:
            firsts = dict(zip(self.literals[::-1], self.assumptions[::-1], strict=True))
            return result._replace(core=[firsts[literal] for literal in result.core])
        return result
