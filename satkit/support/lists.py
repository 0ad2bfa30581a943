"""Lists and numbers indexed by signed literal: watches, occurrences, marks and the like."""

from typing import Any

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset
from cython.cimports.satkit.support.memory import reallocate
from cython.cimports.satkit.support.structs import IntList

from satkit.support.memory import Table


def reserve(items: Any, capacity: int) -> None:
    if capacity > items.capacity:
        capacity = min(capacity, INT_MAX - 1)
        block = reallocate(items.data, capacity * cython.sizeof(cython.int))
        items.data = cython.cast(cython.p_int, block)
        items.capacity = capacity


class LiteralLists:
    def __init__(self) -> None:
        self.table = Table(cython.sizeof(IntList), by_literal=True)
        self.num_vars = 0
        self.of = cython.cast(cython.pointer[IntList], self.table.fit(0))

    def __dealloc__(self) -> None:
        if self.of:
            self.release()

    def fit(self, num_vars: int) -> None:
        self.of = cython.cast(cython.pointer[IntList], self.table.fit(num_vars))
        self.num_vars = max(self.num_vars, num_vars)

    def clear(self) -> None:
        for literal in range(-self.num_vars, self.num_vars + 1):
            self.of[literal].size = 0

    def release(self) -> None:
        """Empty every list and give its memory back."""
        for literal in range(-self.num_vars, self.num_vars + 1):
            free(self.of[literal].data)
            self.of[literal] = IntList(cython.NULL, 0, 0)


class LiteralInts:
    """One int for each literal, at first 0."""

    def __init__(self) -> None:
        self.table = Table(cython.sizeof(cython.int), by_literal=True)
        self.num_vars = 0
        self.fit(0)

    def fit(self, num_vars: int) -> None:
        self.of = cython.cast(cython.p_int, self.table.fit(num_vars))
        self.num_vars = max(self.num_vars, num_vars)

    def reset(self, num_vars: int) -> None:
        """Make room, and set all to 0."""
        memset(self.of - self.num_vars, 0, (2 * self.num_vars + 1) * cython.sizeof(cython.int))
        self.fit(num_vars)

    def set_all(self, literals: Any, size: int, value: int) -> None:
        for i in range(size):
            self.of[literals[i]] = value
