cimport satkit


cdef class Dlis(satkit.Phase):
    cdef int sign(self, int variable) except? -2 nogil
    cdef int count_open(self, int literal) except -1 nogil
    cdef bint is_open(self, int clause) except -1 nogil
