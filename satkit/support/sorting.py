"""A stable sort of ints by unsigned keys, which needs no GIL."""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset
from cython.cimports.satkit.support.memory import reallocate
from cython.cimports.satkit.support.structs import Ranked


class Ranking:
    """Add items with their keys, sort, and read `entries[i].item` from the smallest key up."""

    def __init__(self) -> None:
        self.entries = self.spare = cython.NULL
        self.size = self.capacity = 0

    def __dealloc__(self) -> None:
        free(self.entries)
        free(self.spare)

    def add(self, item: int, key: int) -> None:
        if self.size == self.capacity:
            length = (2 * self.size + 16) * cython.sizeof(Ranked)
            self.entries = cython.cast(cython.pointer[Ranked], reallocate(self.entries, length))
            self.spare = cython.cast(cython.pointer[Ranked], reallocate(self.spare, length))
            self.capacity = 2 * self.size + 16
        self.entries[self.size] = Ranked(key, item)
        self.size += 1

    def sort(self) -> None:
        if self.size <= 40:
            self.insertion_sort()
            return
        varying_bits = cython.cast(cython.ulonglong, 0)
        for i in range(self.size):
            varying_bits |= self.entries[i].key ^ self.entries[0].key
        for shift in range(0, 64, 8):
            if (varying_bits >> shift) & 255:
                self.sort_by_byte(shift)

    def insertion_sort(self) -> None:
        entries = self.entries
        for i in range(1, self.size):
            entry = entries[i]
            place = i
            while place and entries[place - 1].key > entry.key:
                entries[place] = entries[place - 1]
                place -= 1
            entries[place] = entry

    def sort_by_byte(self, shift: int) -> None:
        starts = cython.declare(cython.uint[257])
        memset(starts, 0, cython.sizeof(starts))
        source, target = self.entries, self.spare
        for i in range(self.size):
            starts[((source[i].key >> shift) & 255) + 1] += 1
        for i in range(255):
            starts[i + 1] += starts[i]
        for i in range(self.size):
            byte = (source[i].key >> shift) & 255
            target[starts[byte]] = source[i]
            starts[byte] += 1
        self.entries, self.spare = target, source
