cimport cython


@cython.final
cdef class Stats:
    cdef readonly long long conflicts, decisions, propagations, restarts
    cdef readonly long long learned, learned_literals, deleted, reductions, compactions
    cdef readonly long long simplifications, fixed, eliminated, mode_switches
    cdef readonly long long ticks, simplify_ticks
    cdef readonly double seconds

    cdef Stats snapshot(self)
