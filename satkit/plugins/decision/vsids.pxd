cimport satkit


cdef class Vsids(satkit.Decision):
    cdef satkit.ScoreHeap heap
    cdef satkit.Random random
    cdef double increment, growth
    cdef bint learned_only, reuses_trail
    cdef int reach

    cdef int on_conflict(self, satkit.Conflict conflict) except -1 nogil
    cdef int on_unassign(self, satkit.View literals) except -1 nogil
    cdef int pick(self) except? -1 nogil
    cdef int levels_to_keep(self) except? -1 nogil
    cdef int set_first_order(self, int first, int last, double step) except -1 nogil
