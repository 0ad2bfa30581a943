"""Cuts a failing case down to what its failure needs (delta debugging: Zeller, 1999)."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from satkit.testing.cases import Call, Case

T = TypeVar("T")


def shrink(case: Case, fails: Callable[[Case], bool]) -> Case:
    """Apply each kind of cut for as long as any leaves the case failing."""
    before = None
    while case != before:
        before = case
        for cuts in (fewer_calls, fewer_clauses, fewer_literals, fewer_variables, fewer_settings):
            case = exhaust(case, cuts, fails)
    return case


def exhaust(
    case: Case, cuts: Callable[[Case], Iterator[Case]], fails: Callable[[Case], bool]
) -> Case:
    """After a success, go on from the same place: the cuts before it have just been in vain."""
    tried = 0
    while True:
        for place, smaller in enumerate(cuts(case)):
            if place >= tried and fails(smaller):
                case, tried = smaller, place
                break
        else:
            return case


def fewer_calls(case: Case) -> Iterator[Case]:
    calls = case.calls
    for end in range(1, len(calls)):
        yield case._replace(calls=calls[:end])
    for i in range(1, len(calls)):
        merged = calls[i]._replace(clauses=calls[i - 1].clauses + calls[i].clauses)
        yield case._replace(calls=[*calls[: i - 1], merged, *calls[i + 1 :]])


def fewer_clauses(case: Case) -> Iterator[Case]:
    for i, call in enumerate(case.calls):
        for clauses in parts_of(call.clauses):
            yield with_call(case, i, call._replace(clauses=clauses))


def fewer_literals(case: Case) -> Iterator[Case]:
    for i, call in enumerate(case.calls):
        for assumptions in parts_of(call.assumptions):
            yield with_call(case, i, call._replace(assumptions=assumptions))
        for k, clause in enumerate(call.clauses):
            for shorter in filter(None, parts_of(clause)):
                clauses = [*call.clauses[:k], shorter, *call.clauses[k + 1 :]]
                yield with_call(case, i, call._replace(clauses=clauses))


def fewer_variables(case: Case) -> Iterator[Case]:
    lists = [each for call in case.calls for each in [*call.clauses, call.assumptions]]
    used = sorted({abs(literal) for literals in lists for literal in literals})
    names = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    if used and used[-1] > len(used):
        calls = [
            call._replace(
                clauses=[[names[literal] for literal in clause] for clause in call.clauses],
                assumptions=[names[literal] for literal in call.assumptions],
            )
            for call in case.calls
        ]
        yield case._replace(calls=calls)


def fewer_settings(case: Case) -> Iterator[Case]:
    for dropped in case.config:
        yield case._replace(config={k: v for k, v in case.config.items() if k != dropped})


def parts_of(items: list[T]) -> Iterator[list[T]]:
    """The list without each of its halves, then quarters, and so on down to single items."""
    size = len(items)
    while size:
        for start in range(0, len(items), size):
            yield items[:start] + items[start + size :]
        size //= 2


def with_call(case: Case, index: int, call: Call) -> Case:
    return case._replace(calls=[*case.calls[:index], call, *case.calls[index + 1 :]])
