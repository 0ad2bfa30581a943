cimport cython

from satkit.proofs.constants cimport HEADER
from satkit.proofs.numbering cimport Numbering
from satkit.support.deadline cimport Deadline
from satkit.support.memory cimport Table
from satkit.support.vector cimport IntVector


cdef struct Clause:
    int size
    int flags
    int link  # the next clause in its hash bucket; later, its LRAT id
    int resume  # where the search for a new watch stopped last
    int watched[2]
    int literals[1]  # `size` of them, in the order written


@cython.final
cdef class Clauses:
    cdef Numbering numbering
    cdef Deadline deadline
    cdef IntVector arena
    cdef IntVector buckets
    cdef Py_ssize_t num_indexed
    cdef Py_ssize_t garbage  # the ints of the clauses that `take` has deleted
    cdef IntVector staged
    cdef int staged_flags
    cdef Table mark_table
    cdef char* marks  # by literal: is it in `staged`?

    cdef int stage(self, const int* literals, Py_ssize_t size) except -1 nogil
    cdef inline void unstage(self) noexcept nogil
    cdef inline int stage_literal(self, int literal) except -1 nogil
    cdef bint has_live(self, const int* literals, Py_ssize_t size) except -1 nogil
    cdef int drop_newest(self, int ref) except -1 nogil
    cdef int store(self) except 0 nogil
    cdef int take(self) noexcept nogil
    cdef bint equals_staged(self, Clause* clause) noexcept nogil
    @cython.locals(total=cython.ulonglong, mixed=cython.ulonglong, spread=cython.ulonglong)
    cdef int* bucket(self, const int* literals, Py_ssize_t size) noexcept nogil
    cdef void insert(self, int ref) noexcept nogil
    @cython.locals(ref=int, size=Py_ssize_t, passed=Py_ssize_t)
    cdef int rehash(self) except -1 nogil
    cdef int refuse_size(self) except -1 with gil
    cdef list spell(self, int ref)
    @cython.locals(ref=int)
    cdef bint arena_is_sound(self) except -1 nogil
    @cython.locals(ref=int, num_live=Py_ssize_t, num_chained=Py_ssize_t)
    cdef bint index_is_sound(self) except -1 nogil

    cdef inline Clause* at(self, int ref) noexcept nogil:
        return <Clause*> (self.arena.data + ref)

    cdef inline int after(self, int ref) noexcept nogil:
        return ref + HEADER + self.at(ref).size

    cdef inline int num_vars(self) noexcept nogil:
        return self.numbering.names.size - 1
