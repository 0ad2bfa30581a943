cimport cython

from satkit.kernel.database cimport Database
from satkit.kernel.layout cimport NO_LITERAL
from satkit.support.lists cimport LiteralInts
from satkit.support.vector cimport IntVector


cdef enum:
    TRUE = NO_LITERAL  # as an image; its negation is false


@cython.final
cdef class Substitution:
    cdef Database db
    cdef LiteralInts images  # by literal; 0 for one that stays
    cdef IntVector variables, touched, image

    cdef void clear(self) noexcept nogil
    cdef bint map(self, int literal, int image) except -1 nogil
    cdef bint drop_fixed(self) noexcept nogil
    cdef int evaluate(self, int image) noexcept nogil
    cdef void fold(self) noexcept nogil
    cdef int first_moved(self, int ref) noexcept nogil
    cdef int gather_touched(self) except -1 nogil
    cdef bint is_satisfied(self, int ref) noexcept nogil
    cdef bint apply(self, int ref) except -1 nogil
