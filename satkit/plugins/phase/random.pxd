cimport satkit


cdef class Random(satkit.Phase):
    cdef satkit.Random random
    cdef double chance

    cdef int sign(self, int variable) except? -2 nogil
