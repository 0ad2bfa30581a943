cimport cython

from satkit.kernel.layout cimport Clause
from satkit.support.vector cimport IntVector


@cython.final
cdef class Arena:
    cdef IntVector words
    cdef IntVector starts  # one bit a word: whether a live clause starts there
    cdef int first_garbage
    cdef int first_learned
    cdef Py_ssize_t num_original
    cdef Py_ssize_t num_learned

    cdef int store(self, const int* literals, int size, bint learned) except -1 nogil
    cdef int refuse_overflow(self) except -1 with gil
    cdef void discard(self, int ref) noexcept nogil
    cdef bint holds(self, Py_ssize_t ref) noexcept nogil
    cdef Clause* at(self, int ref) noexcept nogil
    cdef int live_from(self, int ref) noexcept nogil
    cdef int after(self, int ref) noexcept nogil
    cdef void move(self, int source, int target) noexcept nogil
    cdef void flip_start(self, int ref) noexcept nogil
