"""Turn Python values and integer arrays into checked literals.

They gather in a batch, apart from the formula, so that a refusal leaves the formula as it was.
"""

import sys
from operator import index as as_integer
from typing import Any

import cython
from cython.cimports.cpython.buffer import (
    Py_buffer,
    PyBUF_STRIDES,
    PyBuffer_Release,
    PyObject_GetBuffer,
)
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.long import PyLong_AsLongLongAndOverflow
from cython.cimports.libc.limits import LLONG_MAX

from satkit.formats import limits
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError
from satkit.support.vector import IntVector

MAX_VARIABLE = limits.MAX_VARIABLE
# These can be iterated, but what comes out is not what their owner means by literals.
MISLEADING = (str, bytes, bytearray, dict)


class Batch:
    literals: IntVector
    num_clauses: int
    highest: int
    highest_clause: int
    what: str | None  # how messages name the literals, if they are no clause
    deadline: Deadline | None

    def take_clauses(self, source: Any) -> int:
        if type(source) is not list and type(source) is not tuple:
            view = array_view(source)
            if view is not None:
                return self.take_array(view)
            iterator = iterate(source)
            if iterator is None:
                hint = "; satkit.logic.Solver takes formulas" * hasattr(source, "_encoded")
                raise InputError(f"expected an iterable of clauses, not {describe(source)}{hint}")
            for clause in iterator:
                self.poll()
                self.take_clause(clause)
            return 0
        for clause in source:
            self.take_clause(clause)
        return 0

    def take_clause(self, clause: Any) -> int:
        self.take_literals(clause)
        return self.end_clause()

    def take_literals(self, values: Any) -> int:
        if type(values) is list or type(values) is tuple:
            for value in values:
                self.take_value(value, values)
            return 0
        iterator = iterate(values)
        if iterator is None:
            raise self.refusal(None, f"expected an iterable of literals, not {describe(values)}")
        for value in iterator:
            self.poll()
            self.take_value(value, values)
        return 0

    def take_value(self, value: Any, values: Any) -> int:
        if type(value) is not int:
            if not is_integer_like(value):
                raise self.refusal(values, f"{describe(value)} is not an integer")
            value = as_integer(value)
        overflow = 0
        literal = PyLong_AsLongLongAndOverflow(value, cython.address(overflow))
        return self.push(LLONG_MAX if overflow else literal, values)

    def take_array(self, view: Any) -> int:
        if view.ndim == 1 and not len(view):
            return 0
        code = view.format.lstrip("@=<>!")
        if len(code) != 1 or code not in "bhilqnBHILQN":
            kind = {"?": "bool", "e": "float", "f": "float", "d": "float"}.get(code, repr(code))
            raise self.refusal(None, f"the array holds {kind} values, not integers")
        if view.ndim > 2:
            raise InputError(f"an array of clauses has 1 or 2 dimensions, not {view.ndim}")
        is_signed = code.islower()
        big_endian = view.format[0] in ">!" or (view.format[0] != "<" and sys.byteorder == "big")
        buffer = cython.declare(Py_buffer)
        PyObject_GetBuffer(view, cython.address(buffer), PyBUF_STRIDES)
        try:
            if buffer.ndim == 1:
                return self.take_flat(cython.address(buffer), is_signed, big_endian)
            return self.take_rows(cython.address(buffer), is_signed, big_endian)
        finally:
            PyBuffer_Release(cython.address(buffer))

    def take_flat(self, buffer: Any, is_signed: bool, big_endian: bool) -> int:
        first = cython.cast(cython.p_uchar, buffer.buf)
        for index in range(buffer.shape[0]):
            item = first + index * buffer.strides[0]
            literal = load_integer(item, buffer.itemsize, is_signed, big_endian)
            if literal:
                self.push(literal, None)
            else:
                self.end_clause()
        if self.literals.last():
            raise self.refusal(None, "in a flat array every clause ends with 0, but this does not")
        return 0

    def take_rows(self, buffer: Any, is_signed: bool, big_endian: bool) -> int:
        first = cython.cast(cython.p_uchar, buffer.buf)
        for row in range(buffer.shape[0]):
            for column in range(buffer.shape[1]):
                item = first + row * buffer.strides[0] + column * buffer.strides[1]
                self.push(load_integer(item, buffer.itemsize, is_signed, big_endian), None)
            self.end_clause()
        return 0

    def push(self, literal: int, clause: Any) -> int:
        if literal > self.highest or literal < -self.highest:
            if literal > MAX_VARIABLE or literal < -MAX_VARIABLE:
                shown = literal if -LLONG_MAX < literal < LLONG_MAX else "of over 18 digits"
                raise self.refusal(clause, f"the literal {shown} {limits.PAST_MAX_VARIABLE}")
            self.highest = cython.cast(cython.int, literal if literal > 0 else -literal)
            self.highest_clause = self.num_clauses
        elif literal == 0:
            raise self.refusal(clause, "0 is not a literal; variables are numbered from 1")
        return self.store(cython.cast(cython.int, literal))

    def end_clause(self) -> int:
        self.num_clauses += 1
        return self.store(0)

    def store(self, item: int) -> int:
        self.literals.push(item)
        if self.literals.size & 0xFFFF == 0:
            PyErr_CheckSignals()
            self.poll()
        return 0

    def poll(self) -> int:
        """An iterator may take any time over an item, so this is called for each of them."""
        if self.deadline is not None:
            self.deadline.check()
        return 0

    def refusal(self, clause: Any, cause: str) -> InputError:
        place = self.what or f"clause {self.num_clauses + 1}"
        if isinstance(clause, (list, tuple, set, frozenset)):
            place += f" {abbreviate(clause)}"
        return InputError(f"{place}: {cause}")


def new_batch(what: str | None, deadline: Deadline | None) -> Batch:
    batch = cython.cast(Batch, Batch.__new__(Batch))
    batch.literals = IntVector.__new__(IntVector)
    batch.what = what
    batch.deadline = deadline
    return batch


def load_integer(item: Any, width: int, is_signed: bool, big_endian: bool) -> int:
    """One item of an array, of any width, alignment and byte order. It saturates at LLONG_MAX."""
    bits = 0
    for index in range(width):
        bits = bits << 8 | item[index if big_endian else width - 1 - index]
    if not is_signed:
        return LLONG_MAX if bits >> 63 else cython.cast(cython.longlong, bits)
    sign = 1
    sign <<= 8 * width - 1
    return cython.cast(cython.longlong, (bits ^ sign) - sign)


def array_view(source: Any) -> memoryview | None:
    """A view of `source` if it is an array of plain values."""
    if isinstance(source, MISLEADING):
        return None
    if hasattr(source, "mask") and hasattr(source, "filled"):  # Its buffer ignores the mask.
        return None
    try:
        view = memoryview(source)
    except (TypeError, ValueError, BufferError):
        return None
    return view if view.ndim and view.format != "O" else None


def iterate(values: Any) -> Any:
    """An iterator over `values`, or None if they are not a collection."""
    if isinstance(values, MISLEADING):
        return None
    try:
        return iter(values)
    except TypeError:
        return None


def is_integer_like(value: Any) -> bool:
    if type(value).__name__ in ("bool", "bool_"):  # NumPy's too
        return False
    try:
        as_integer(value)
    except TypeError:
        return False
    return True


def describe(value: Any) -> str:
    return "None" if value is None else f"the {type(value).__name__} {abbreviate(value)}"


def abbreviate(value: Any) -> str:
    import reprlib

    try:
        return " ".join(reprlib.repr(value).split())
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "..."
