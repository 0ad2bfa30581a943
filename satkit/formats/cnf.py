"""A formula in conjunctive normal form, exactly as the user gave it."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex

import cython
from cython.cimports.satkit.formats.batch import new_batch
from cython.cimports.satkit.support.system import prefetch

from satkit.formats import limits
from satkit.formats.batch import Batch
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError
from satkit.support.vector import IntVector

FREE_GAP = limits.FREE_GAP
PICKLE_VERSION = 1
PREFETCH_DISTANCE = cython.declare(cython.int, 128)  # literals


class Cnf:
    """Clauses in their given order, with repeated literals and tautologies kept.

    A method that raises leaves the formula unchanged. `relaxed` allows a numbering that is
    nearly all gaps in one call, and `allow_gaps` in all later ones.
    """

    def __cinit__(self) -> None:
        self.literals = IntVector()
        self.num_vars = 0
        self.num_clauses = 0
        self.lines: IntVector | None = None
        self.allows_gaps = False

    def __len__(self) -> int:
        return self.num_clauses

    def __iter__(self) -> Iterator[list[int]]:
        clause: list[int] = []
        for index in range(self.literals.size):
            literal = self.literals.data[index]
            if literal:
                clause.append(literal)
            else:
                yield clause
                clause = []

    def __repr__(self) -> str:
        variables = limits.count(self.num_vars, "variable")
        return f"<Cnf of {variables} and {limits.count(self.num_clauses, 'clause')}>"

    def allow_gaps(self) -> None:
        self.allows_gaps = True

    def add_clause(self, clause: Iterable[SupportsIndex], relaxed: bool = False) -> None:
        batch = new_batch("the clause", None)
        batch.take_clause(clause)
        if not relaxed:
            self.check_gaps(batch)
        self.append(batch)

    def add_clauses(
        self, source: Any, relaxed: bool = False, deadline: Deadline | None = None
    ) -> None:
        """Add an iterable of clauses, a Cnf, a flat zero-terminated array or an array of rows."""
        batch = new_batch(None, deadline)
        if isinstance(source, Cnf):  # Its numbering was accepted when it was made.
            other = cython.cast(Cnf, source)
            batch.literals.extend(other.literals.data, other.literals.size)
            batch.num_clauses = other.num_clauses
            batch.highest = other.num_vars
        else:
            batch.take_clauses(source)
            if not relaxed:
                self.check_gaps(batch)
        self.append(batch)

    def check_literals(
        self, literals: Iterable[SupportsIndex], what: str, deadline: Deadline | None = None
    ) -> list[int]:
        """Check literals as those of a clause are, but add nothing. Messages call them `what`."""
        batch = new_batch(what, deadline)
        batch.take_literals(literals)
        self.check_gaps(batch)
        return batch.literals.tolist()

    def declare(self, literals: list[int]) -> None:
        """Count the variables of these checked literals as the formula's."""
        for literal in literals:
            self.num_vars = max(self.num_vars, abs(literal))

    def add_array(self, literals: Any, size: int) -> None:
        """Add a clause whose variables are declared already."""
        self.literals.extend(literals, size)
        self.literals.push(0)
        self.num_clauses += 1

    def add_flat(self, clauses: IntVector) -> None:
        """Add such clauses, each followed by 0."""
        self.literals.extend(clauses.data, clauses.size)
        for index in range(clauses.size):
            self.num_clauses += not clauses.data[index]

    def adopt(
        self, literals: IntVector, num_clauses: int, num_vars: int, lines: IntVector | None
    ) -> None:
        """Become the formula that a scanner has read and counted. Nothing is copied."""
        self.literals, self.lines = literals, lines
        self.num_clauses, self.num_vars = num_clauses, num_vars

    def first_clauses(self, count: int) -> "Cnf":
        twin = self.copy()
        while twin.num_clauses > count:
            twin.literals.pop()
            twin.num_clauses -= not twin.literals.size or not twin.literals.last()
        return twin

    def check_gaps(self, batch: Batch) -> int:
        if batch.highest - self.num_vars > FREE_GAP and not self.allows_gaps:
            size = self.literals.size - self.num_clauses + batch.literals.size - batch.num_clauses
            cause = limits.describe_gaps(batch.highest, size, self.num_vars)
            if cause:
                raise InputError(f"{batch.what or f'clause {batch.highest_clause + 1}'}: {cause}")
        return 0

    def append(self, batch: Batch) -> int:
        ours, theirs = self.literals, batch.literals
        if ours.size:
            ours.extend(theirs.data, theirs.size)
        else:  # Take over the memory, so that a large first batch is never held twice.
            ours.data, theirs.data = theirs.data, ours.data
            ours.size, theirs.size = theirs.size, ours.size
            ours.capacity, theirs.capacity = theirs.capacity, ours.capacity
        self.num_clauses += batch.num_clauses
        self.num_vars = max(self.num_vars, batch.highest)
        return 0

    def line_of(self, index: int) -> int | None:
        """The line on which clause `index` (from 0) starts, if it was read with `track_lines`."""
        if self.lines is None or not 0 <= index < self.lines.size:
            return None
        return self.lines.data[cython.cast(cython.Py_ssize_t, index)]

    def copy(self) -> "Cnf":
        twin = Cnf()
        twin.literals.extend(self.literals.data, self.literals.size)
        twin.num_vars = self.num_vars
        twin.num_clauses = self.num_clauses
        twin.allows_gaps = self.allows_gaps
        if self.lines is not None:
            twin.lines = IntVector()
            twin.lines.extend(self.lines.data, self.lines.size)
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        lines = None if self.lines is None else raw_bytes(self.lines)
        state = (PICKLE_VERSION, sys.byteorder, self.num_vars, raw_bytes(self.literals), lines)
        return Cnf, (), (*state, self.allows_gaps)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != PICKLE_VERSION:
            raise InputError(f"the pickled formula has version {state[0]}; upgrade satkit")
        _, byteorder, num_vars, literals, lines, self.allows_gaps = state
        self.add_clauses(int_array(literals, byteorder), True)
        self.num_vars = max(self.num_vars, num_vars)
        if lines is not None:
            self.lines = IntVector()
            for line in int_array(lines, byteorder):
                self.lines.push(line)

    def first_falsified(self, model: IntVector | Iterable[SupportsIndex]) -> int:
        """The index of the first clause that `model` does not satisfy, or -1.

        A partial model satisfies a clause if every completion of it does.
        """
        literals = model_literals(model)
        span = 2 * cython.cast(cython.Py_ssize_t, self.num_vars) + 1
        scratch = IntVector()
        scratch.resize(span // 2 + 1)  # Room for two tables of `span` bytes.
        values = cython.cast(cython.p_schar, scratch.data) + self.num_vars
        assign(literals, values, self.num_vars)
        return -1 if self.satisfied_by(values) else self.locate_falsified(values, values + span)

    def first_falsified_by(self, values: Any) -> int:
        """The index of the first clause without a true literal, or -1."""
        return -1 if self.satisfied_by(values) else self.locate_falsified(values, cython.NULL)

    def satisfied_by(self, values: Any) -> bool:
        # Free of branches: neither the end of a clause nor its true literal can be predicted.
        satisfied = failed = 0
        data = self.literals.data
        for index in range(self.literals.size):
            prefetch(values + data[min(index + PREFETCH_DISTANCE, self.literals.size - 1)])
            is_end = data[index] == 0
            failed |= is_end & ~satisfied
            satisfied = (satisfied | (values[data[index]] > 0)) & (is_end - 1)
        return not failed

    def locate_falsified(self, values: Any, marks: Any) -> int:
        """Given a zeroed table of `marks`, this passes over tautologies."""
        start = clause = 0
        satisfied = False
        data = self.literals.data
        for index in range(self.literals.size):
            if data[index]:
                satisfied = satisfied or values[data[index]] > 0
                continue
            if not satisfied and not (marks and is_tautology(data + start, index - start, marks)):
                return clause
            start = index + 1
            clause += 1
            satisfied = False
        return -1


def model_literals(model: Any) -> IntVector:
    if isinstance(model, IntVector):
        return model
    batch = new_batch("the model", None)
    batch.take_literals(model)
    return batch.literals


def assign(model: IntVector, values: Any, num_vars: int) -> int:
    """Set values[literal] to 1 for each literal of the model."""
    beyond = set()  # literals of variables that the formula does not have
    for index in range(model.size):
        literal = model.data[index]
        if literal == 0:
            raise InputError("the model: 0 is not a literal")
        if -num_vars <= literal <= num_vars:
            values[literal] = 1
            if not values[-literal]:
                continue
        else:
            beyond.add(literal)
            if -literal not in beyond:
                continue
        raise InputError(f"the model contradicts itself: it holds both {-literal} and {literal}")
    return 0


def is_tautology(clause: Any, size: int, marks: Any) -> bool:
    found = False
    for index in range(size):
        marks[clause[index]] = 1
        found = found or marks[-clause[index]]
    for index in range(size):
        marks[clause[index]] = 0
    return found


def raw_bytes(vector: IntVector) -> bytes:
    if not vector.size:
        return b""
    return cython.cast(cython.p_char, vector.data)[: vector.size * cython.sizeof(cython.int)]


def int_array(raw: bytes, byteorder: str) -> Any:
    from array import array

    items = array("i", raw)
    if byteorder != sys.byteorder:
        items.byteswap()
    return items
