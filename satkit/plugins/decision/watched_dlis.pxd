cimport satkit


cdef class WatchedDlis(satkit.Decision):
    cdef int pick(self) except? -1 nogil
    cdef int count_open(self, int literal) except -1 nogil
