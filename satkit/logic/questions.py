"""Validity, entailment and equivalence, each as the question whether some formula has a model."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from satkit.config import ConfigSource
from satkit.kernel.status import Status
from satkit.logic.formula import Formula, all_of, checked, implies
from satkit.logic.named import Named
from satkit.logic.parser import parse
from satkit.solver.errors import UnfinishedError
from satkit.solver.incremental import Solver
from satkit.solver.oneshot import solve
from satkit.solver.result import Result

Assignment = dict[str, bool]


@dataclass(frozen=True)
class Claim:
    """True if it holds. Then `refuted` is the formula that has no model, and `proof` shows that."""

    counterexample: Assignment | None
    refuted: Formula | None = field(default=None, repr=False)
    proof: bytes | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.counterexample is None


@dataclass(frozen=True)
class Classification:
    """The `witness` makes the formula true and the `counterexample` false, if any can."""

    kind: Literal["valid", "contingent", "unsatisfiable"]
    witness: Assignment | None
    counterexample: Assignment | None
    refuted: Formula | None = field(default=None, repr=False)
    proof: bytes | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        raise TypeError('a classification is neither true nor false; test its kind == "valid"')


def classify(
    formula: Formula | str,
    *,
    config: ConfigSource = "default",
    time_limit: float | None = None,
    certify: bool = False,
) -> Classification:
    """Whether a formula is always, sometimes or never true.

    Here and below, a text is parsed, and the time limit raises UnfinishedError. With `certify`, an
    answer that no assignment can show comes with a DRAT proof, which a checker has accepted.
    """
    formula, began = as_formula(formula), time.monotonic()
    true = decide(formula, config, time_limit, certify)
    if not true:
        anything = dict.fromkeys(formula.names, False)
        return Classification("unsatisfiable", None, anything, formula, true.proof)
    time_left = time_limit and max(0, time_limit - (time.monotonic() - began))
    claim = refute(~formula, config, time_left, certify)
    kind: Literal["valid", "contingent"] = "valid" if claim else "contingent"
    return Classification(kind, true.model, claim.counterexample, claim.refuted, claim.proof)


def entails(
    premises: Formula | str | Iterable[Formula | str],
    conclusion: Formula | str,
    *,
    config: ConfigSource = "default",
    time_limit: float | None = None,
    certify: bool = False,
) -> Claim:
    """Whether the conclusion is true whenever all the premises are."""
    given = [premises] if isinstance(premises, Formula | str) else premises
    claim = implies(all_of(map(as_formula, given)), as_formula(conclusion))
    return refute(~claim, config, time_limit, certify)


def equivalent(
    one: Formula | str,
    other: Formula | str,
    *,
    config: ConfigSource = "default",
    time_limit: float | None = None,
    certify: bool = False,
) -> Claim:
    """Whether the two always have the same value."""
    return refute(as_formula(one) ^ as_formula(other), config, time_limit, certify)


def models(
    formula: Formula | str, *, config: ConfigSource = "default", time_limit: float | None = None
) -> Iterator[Assignment]:
    """Each assignment of its names that makes it true, once, found as it is asked for."""
    named = Named(as_formula(formula), ())
    solver = Solver(config)
    solver.add_clauses(named.cnf)
    return map(named.model, solver.models(named.encoding.numbers.values(), time_limit=time_limit))


def as_formula(given: Formula | str) -> Formula:
    return parse(given) if isinstance(given, str) else checked(given)


def refute(doubt: Formula, config: ConfigSource, time_limit: float | None, certify: bool) -> Claim:
    result = decide(doubt, config, time_limit, certify)
    return Claim(result.model) if result else Claim(None, doubt, result.proof)


def decide(
    formula: Formula, config: ConfigSource, time_limit: float | None, certify: bool
) -> Result:
    result = solve(formula, config, time_limit=time_limit, proof=bool(certify), verify=certify)
    if result.status is Status.UNKNOWN:
        raise UnfinishedError("the time limit came before the answer")
    return result
