cimport satkit


cdef class Size(satkit.Deletion):
    cdef long long gap, gap_growth, next_reduction
    cdef int kept_size
    cdef double deleted_share

    cdef bint should_reduce(self) except -1 nogil
    cdef int reduce(self, satkit.Candidates candidates) except -1 nogil
