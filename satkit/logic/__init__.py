"""Propositional formulas over named variables: build or parse them, and ask about them."""

from satkit.logic.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    at_least,
    at_most,
    encode,
    exactly,
    iff,
    implies,
    ite,
    var,
    variables,
)
from satkit.logic.model import Model
from satkit.logic.parser import parse
from satkit.logic.questions import Claim, Classification, classify, entails, equivalent, models
from satkit.logic.solver import Obstacle, Solver
from satkit.logic.tseitin import Encoding

__all__ = [
    "FALSE",
    "TRUE",
    "Claim",
    "Classification",
    "Encoding",
    "Formula",
    "Model",
    "Obstacle",
    "Solver",
    "all_of",
    "any_of",
    "at_least",
    "at_most",
    "classify",
    "encode",
    "entails",
    "equivalent",
    "exactly",
    "iff",
    "implies",
    "ite",
    "models",
    "parse",
    "var",
    "variables",
]
