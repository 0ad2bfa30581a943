cimport satkit


cdef class Cold(satkit.Restart):
    cdef satkit.Restart schedule
    cdef long long gap, gap_growth, conflicts

    cdef int on_conflict(self, satkit.Conflict conflict) except -1 nogil
    cdef bint should_restart(self) except -1 nogil
