cimport satkit


cdef class Target(satkit.Phase):
    cdef satkit.IntArray target, best
    cdef int initial_sign, target_size, best_size
    cdef long long gap, conflicts, next_rephase, rephases

    cdef int on_conflict(self, satkit.Conflict conflict) except -1 nogil
    cdef int on_restart(self) except -1 nogil
    cdef int sign(self, int variable) except? -2 nogil
    cdef int copy_trail(self, satkit.IntArray signs, int size) except -1 nogil
    cdef int rephase(self) except -1 with gil
