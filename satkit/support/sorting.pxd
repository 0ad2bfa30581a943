cimport cython

from satkit.support.structs cimport Ranked


@cython.final
cdef class Ranking:
    cdef Ranked* entries
    cdef Ranked* spare
    cdef Py_ssize_t size
    cdef Py_ssize_t capacity

    cdef int add(self, int item, unsigned long long key) except -1 nogil
    cdef void sort(self) noexcept nogil
    cdef void insertion_sort(self) noexcept nogil
    cdef void sort_by_byte(self, int shift) noexcept nogil
