cimport cython

from satkit.kernel.inprocess.editor cimport Editor
from satkit.raw cimport IntVector, LiteralInts, Ranking
from satkit.structure.colours cimport Colours


@cython.final
cdef class SymmetryFinder:
    cdef Editor editor
    cdef Colours colours
    cdef LiteralInts left, right, left_sums, right_sums, images
    cdef IntVector moved, touched, met
    cdef Ranking by_left, by_right
    cdef readonly Py_ssize_t num_touched

    cdef int catch_up(self) except -1
    cdef bint search(self, int first, int second) except -1 nogil
    cdef int forget(self) except -1 nogil
    cdef int join(self, int variable) except -1 nogil
    cdef bint is_untouched(self, int clause) noexcept nogil
    cdef void pair(self, int first, int second) noexcept nogil
    @cython.locals(left=cython.uint, right=cython.uint, own=cython.uint)
    cdef int add_up(self, int clause, bint pinned) except -1 nogil
    @cython.locals(balance=cython.uint, frozen=cython.bint)
    cdef bint refine(self, bint pinned) except -1 nogil
    @cython.locals(classes=cython.int, known=cython.int)
    cdef bint match(self) except -1 nogil
    @cython.locals(classes=cython.int)
    cdef int count_classes(self) except -1 nogil
    cdef bint negation_holds(self) except -1 nogil
    cdef void pair_first_tie(self) noexcept nogil
    cdef bint is_symmetry(self) except -1 nogil
    @cython.locals(total=cython.ulonglong)
    cdef unsigned long long key_of(self, int clause, bint mapped) noexcept nogil
    @cython.locals(inside=cython.bint)
    cdef bint maps_onto(self, int clause, int other) noexcept nogil
