"""The steps of a run, whichever algorithm made them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from satkit.support.errors import Stopped

LONGEST_SHOWN = 30  # literals


class Clause(NamedTuple):
    label: str
    literals: tuple[int, ...]
    born: int  # the first step that knows it


@dataclass
class Step:
    event: str
    level: int
    text: str = ""
    assigned: int = 0  # the literal that it puts on the trail
    clause: int | None = None  # what it is about: a reason, a conflict or a new clause
    subject: int = 0  # a true literal that is resolved on, or is the first UIP
    kept: int | None = None  # if it undoes assignments: how many stay
    # By clause: the two literals that it watches from now on, or none if it is gone.
    watches: dict[int, list[int]] = field(default_factory=dict)


class Story:
    """A clause is known by its index. Adding a step past the cap raises Stopped."""

    def __init__(self, clauses: Iterable[list[int]], max_steps: int) -> None:
        self.clauses = [Clause(f"c{n}", tuple(each), 0) for n, each in enumerate(clauses, 1)]
        self.num_input = len(self.clauses)
        self.indices: dict[frozenset[int], int] = {}
        for index, clause in enumerate(self.clauses):
            self.indices.setdefault(frozenset(clause.literals), index)
        self.max_steps = max_steps
        self.steps: list[Step] = []
        self.trail: dict[int, int] = {}  # the true literals in order, each with its step
        self.level = 0
        self.is_capped = False
        self.has_all_watches = True
        self.model: list[int] | None = None
        self.error: Exception | None = None  # that ended the search

    def add(self, step: Step) -> None:
        if len(self.steps) > self.max_steps:
            self.is_capped = True
            raise Stopped("the story is long enough")
        while step.kept is not None and len(self.trail) > step.kept:
            self.trail.popitem()
        if step.assigned:
            self.trail[step.assigned] = len(self.steps)
        self.level = step.level
        self.steps.append(step)

    def tell(self, event: str, text: str = "", clause: int | None = None, subject: int = 0) -> None:
        self.add(Step(event, self.level, text, clause=clause, subject=subject))

    def decide(self, literal: int) -> None:
        self.add(Step("decide", self.level + 1, assigned=literal))

    def imply(self, literal: int, reason: int | None, otherwise: str = "") -> None:
        text = otherwise if reason is None else self.show(reason)
        self.add(Step("imply", self.level, text, literal, reason))

    def conflict(self, clause: int) -> None:
        self.tell("conflict", f"{self.show(clause)} is false", clause)

    def undo(self, event: str, level: int) -> None:
        kept = sum(self.level_of(literal) <= level for literal in self.trail)
        self.add(Step(event, level, f"from level {self.level} to level {level}", kept=kept))

    def level_of(self, literal: int) -> int:
        return self.steps[self.trail[literal]].level

    def wishes(self, literals: Iterable[int]) -> Iterator[int]:
        """Those that can be decided when their turn comes."""
        for literal in literals:
            if literal in self.trail or -literal in self.trail:
                value = "true" if literal in self.trail else "false"
                self.tell("skip", f"--decide {literal}: it is {value} already")
            else:
                yield literal

    def new_clause(self, literals: Iterable[int], letter: str) -> int:
        index = len(self.clauses)
        clause = Clause(f"{letter}{index - self.num_input + 1}", tuple(literals), len(self.steps))
        for literal in clause.literals:
            self.holding[literal].append(index)
        self.clauses.append(clause)
        self.indices[frozenset(clause.literals)] = index
        return index

    @cached_property
    def holding(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index, clause in enumerate(self.clauses):
            for literal in clause.literals:
                found[literal].append(index)
        return found

    def find(self, literals: Iterable[int]) -> int | None:
        """The clause of these literals, or else one that has become it by losing false ones."""
        wanted = frozenset(literals)
        if wanted in self.indices:
            return self.indices[wanted]
        for index in self.holding[min(wanted)] if wanted else range(len(self.clauses)):
            whole = self.clauses[index].literals
            if wanted.issubset(whole) and all(x in wanted or -x in self.trail for x in whole):
                return index
        return None

    def show(self, index: int) -> str:
        return f"{self.clauses[index].label} ({spelt(self.clauses[index].literals)})"


def spelt(literals: Iterable[int]) -> str:
    words = [*map(str, literals)]
    return " ".join(words[:LONGEST_SHOWN] + ["..."] * (len(words) > LONGEST_SHOWN))


def in_order(literals: Iterable[int]) -> list[int]:
    return sorted(literals, key=lambda literal: (abs(literal), literal))
