cimport satkit


cdef class Chb(satkit.Decision):
    cdef satkit.ScoreHeap heap
    cdef satkit.Random random
    cdef satkit.IntArray last_conflict, played
    cdef long long num_played, conflicts
    cdef double weight, lowest_weight, weight_decrease, quiet_share

    cdef int on_decide(self, int literal) except -1 nogil
    cdef int on_propagate(self, satkit.View literals) except -1 nogil
    cdef int on_conflict(self, satkit.Conflict conflict) except -1 nogil
    cdef int on_unassign(self, satkit.View literals) except -1 nogil
    cdef int pick(self) except? -1 nogil
    cdef int scatter(self, int first, int last) except -1 nogil
    cdef int reward(self, double share) except -1 nogil
