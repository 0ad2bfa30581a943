"""Encodes the proof as DRAT, binary or text, and hands it on in large blocks."""

from collections.abc import Callable
from typing import Any

import cython
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.libc.stdlib import free
from cython.cimports.satkit.kernel.layout import variable_of
from cython.cimports.satkit.support.memory import reallocate

BLOCK_SIZE = cython.declare(cython.int, 1 << 18)
SPARE_ROOM = cython.declare(cython.int, 32)  # for a literal and the ends of a step


class ProofWriter:
    def __init__(
        self,
        sink: Callable[[bytes], object] | None = None,
        binary: bool = True,
        takes_witnesses: bool = False,
    ) -> None:
        """With `takes_witnesses` the proof is DSR, in which a witness may follow a clause."""
        self.takes_witnesses = takes_witnesses
        self.sink: Any = sink
        self.enabled = sink is not None
        self.binary = binary
        self.keeps_originals = False
        self.size = 0
        if self.enabled:
            self.buffer = cython.cast(cython.p_char, reallocate(cython.NULL, BLOCK_SIZE))

    def __dealloc__(self) -> None:
        free(self.buffer)

    def keep_originals(self, wanted: bool) -> None:
        """For a proof that other solvers add to, which may still need them."""
        self.keeps_originals = wanted

    def delete_original(self, literals: Any, size: int) -> None:
        if not self.keeps_originals:
            self.delete(literals, size)

    def add(self, literals: Any, size: int) -> None:
        if self.enabled:
            self.write_step(False, literals, size)

    def delete(self, literals: Any, size: int) -> None:
        if self.enabled:
            self.write_step(True, literals, size)

    def flush(self) -> None:
        if self.size:
            self.write_out()

    def write_step(self, deletion: bool, literals: Any, size: int) -> None:
        out = self.buffer + self.size
        if self.binary or deletion:
            out[0] = ord("d") if deletion else ord("a")
            out[1] = ord(" ")
            out += 1 if self.binary else 2
        full = self.buffer + BLOCK_SIZE - SPARE_ROOM
        for i in range(size + 1):
            literal = literals[i] if i < size else 0
            out = put_binary(out, literal) if self.binary else put_text(out, literal)
            if out >= full:
                self.size = out - self.buffer
                self.write_out()
                out = self.buffer
        self.size = out - self.buffer

    def write_out(self) -> None:
        block = PyBytes_FromStringAndSize(self.buffer, self.size)
        self.size = 0
        self.sink(block)


def put_binary(out: Any, literal: int) -> Any:
    code = 2 * variable_of(literal) + (literal < 0)
    while code > 127:
        out[0] = code & 127 | 128
        out += 1
        code >>= 7
    out[0] = code
    return out + 1


def put_text(out: Any, literal: int) -> Any:
    if literal < 0:
        out[0] = ord("-")
        out += 1
    number = rest = variable_of(literal)
    end = out + 1
    while rest > 9:
        rest //= 10
        end += 1
    digit = end
    while digit > out:
        digit -= 1
        digit[0] = ord("0") + number % 10
        number //= 10
    end[0] = ord(" ") if literal else ord("\n")
    return end + 1
