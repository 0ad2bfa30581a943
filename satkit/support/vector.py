"""A growing array of C ints, for compiled code. Its hot methods are inline in the header."""

from typing import Any

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.satkit.support.memory import reallocate


class IntVector:
    def __dealloc__(self) -> None:
        free(self.data)

    def reserve(self, capacity: int) -> None:
        if capacity > self.capacity:
            capacity = max(capacity, self.capacity + self.capacity // 2, 8)
            block = reallocate(self.data, capacity * cython.sizeof(cython.int))
            self.data = cython.cast(cython.p_int, block)
            self.capacity = capacity

    def resize(self, size: int) -> None:
        """Cut to `size`, or pad with zeros."""
        if size > self.size:
            self.reserve(size)
            memset(self.data + self.size, 0, (size - self.size) * cython.sizeof(cython.int))
        self.size = size

    def extend(self, items: Any, count: int) -> None:
        if count:
            self.reserve(self.size + count)
            memcpy(self.data + self.size, items, count * cython.sizeof(cython.int))
            self.size += count

    def release(self) -> None:
        """Empty it and give its memory back."""
        free(self.data)
        self.data = cython.NULL
        self.size = self.capacity = 0

    def tolist(self) -> list[int]:
        return [self.data[i] for i in range(self.size)]
