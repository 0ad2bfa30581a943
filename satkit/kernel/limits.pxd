cimport cython

from satkit.kernel.stats cimport Stats
from satkit.support.deadline cimport Deadline


@cython.final
cdef class Limits:
    cdef Stats stats
    cdef Deadline deadline
    cdef long long last_conflict, last_propagation
    cdef unsigned int polls, poll_mask

    cdef int start(self, Deadline deadline, object conflicts, object propagations) except -1
    cdef bint reached(self) except -1 nogil
