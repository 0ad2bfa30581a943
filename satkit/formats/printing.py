"""The hot loops that print clauses and models."""

from collections.abc import Callable
from typing import Any

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.satkit.formats.cnf import model_literals

from satkit.formats.cnf import Cnf
from satkit.support.memory import Table

PAGE_BYTES = 1 << 16
LINE_WIDTH = 78


class Page:
    """Text on its way to a `write` function. One more line of a model always fits."""

    def __init__(self, write: Callable[[bytes], object]) -> None:
        self.write = write
        self.memory = Table(1)
        self.text = cython.cast(cython.p_char, self.memory.fit(PAGE_BYTES + 2 * LINE_WIDTH))
        self.size = 0

    def put(self, byte: int) -> None:
        self.text[self.size] = byte
        self.size += 1

    def put_literal(self, literal: int, width: int) -> None:
        self.text[self.size] = ord("-")  # The digits of a positive literal cover it.
        rest = magnitude(literal)
        for place in range(width - 1, (literal < 0) - 1, -1):
            self.text[self.size + place] = ord("0") + rest % 10
            rest //= 10
        self.size += width

    def flush_if_full(self) -> int:
        return self.flush() if self.size >= PAGE_BYTES else 0

    def flush(self) -> int:
        self.write(self.text[: self.size])
        self.size = 0
        return PyErr_CheckSignals()


def magnitude(literal: int) -> int:
    return cython.cast(cython.uint, abs(cython.cast(cython.longlong, literal)))


def printed_width(literal: int) -> int:
    width = 1 + (literal < 0)
    bound = 10
    while bound <= magnitude(literal):
        bound *= 10
        width += 1
    return width


def print_clauses(cnf: Cnf, write: Callable[[bytes], object]) -> None:
    page = Page(write)
    for index in range(cnf.literals.size):
        literal = cnf.literals.data[index]
        page.put_literal(literal, printed_width(literal))
        page.put(ord(" ") if literal else ord("\n"))
        page.flush_if_full()
    page.flush()


def print_values(model: Any, write: Callable[[bytes], object]) -> None:
    """Print `v` lines that end with 0."""
    literals = model_literals(model)
    page = Page(write)
    page.put(ord("v"))
    column = 1
    for index in range(literals.size + 1):
        literal = literals.data[index] if index < literals.size else 0
        width = printed_width(literal)
        if column + 1 + width > LINE_WIDTH:
            page.put(ord("\n"))
            page.flush_if_full()
            page.put(ord("v"))
            column = 1
        page.put(ord(" "))
        page.put_literal(literal, width)
        column += 1 + width
    page.put(ord("\n"))
    page.flush()
