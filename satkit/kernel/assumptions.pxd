cimport cython

from satkit.kernel.analyze cimport Analyzer
from satkit.kernel.layout cimport NO_LITERAL
from satkit.kernel.trail cimport Trail
from satkit.support.vector cimport IntVector


@cython.final
cdef class Assumptions:
    cdef Trail trail
    cdef Analyzer analyzer
    cdef IntVector literals
    cdef IntVector constraint
    cdef bint has_constraint
    cdef int placed  # how many hold; the constraint counts as the last
    cdef IntVector placed_before  # for each level that an assumption opened
    cdef IntVector core
    cdef bint failed

    cdef int replace(self, list literals, list constraint) except -1
    cdef bint are_pending(self) noexcept nogil
    cdef int next_decision(self) except NO_LITERAL nogil
    cdef int constraint_decision(self) except NO_LITERAL nogil
    cdef void on_backtrack(self, int level) noexcept nogil
