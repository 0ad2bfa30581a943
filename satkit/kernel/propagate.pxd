cimport cython

from satkit.kernel.arena cimport Arena
from satkit.kernel.layout cimport Clause, Watch, literals_of
from satkit.kernel.trail cimport Trail
from satkit.support.lists cimport LiteralLists
from satkit.support.structs cimport IntList
from satkit.support.vector cimport IntVector


@cython.final
cdef class UnitPropagation:
    cdef Arena arena
    cdef Trail trail
    cdef LiteralLists watches
    cdef IntVector unblocked  # of one visit: watches, two words each
    cdef long long ticks
    cdef long long propagations
    # A preprocessor may ask what follows without one clause, or without the learned ones.
    cdef int ignored
    cdef bint ignore_learned

    cdef int propagate(self) except -1 nogil
    cdef void ignore(self, int ref, bint learned) noexcept nogil
    cdef void reset_counters(self) noexcept nogil
    cdef inline int visit_watches(self, int falsified) except -1 nogil
    @cython.locals(unblocked=cython.int, leaves=cython.int)
    cdef inline Watch* take_unblocked(self, IntList* watches, Watch* taken) noexcept nogil
    cdef inline bint ignores(self, int ref) noexcept nogil
    cdef inline int find_unfalsified(self, Clause* clause, const signed char* values) noexcept nogil
    cdef int find_in_long(self, Clause* clause, const signed char* values) noexcept nogil


# Preprocessors count their own work together with that of the propagation which they cause.
cdef inline void add_ticks(UnitPropagation propagation, long long ticks) noexcept nogil:
    propagation.ticks += ticks

# The index of a literal that is not false, from `start` to the end and then from 2 on; or 0.
cdef inline int search_around(Clause* clause, int start, const signed char* values) noexcept nogil:
    cdef const int* literals = literals_of(clause)
    cdef int i
    for i in range(start, clause.size):
        if values[literals[i]] >= 0:
            return i
    for i in range(2, start):
        if values[literals[i]] >= 0:
            return i
    return 0

# After a conflict: the unvisited watches of long clauses return to their list. Gives its end.
cdef inline Watch* put_back(Watch* watch, Watch* end, Watch* kept) noexcept nogil:
    while watch < end:
        if watch.clause > 0:
            kept[0] = watch[0]
            kept += 1
        watch += 1
    return kept
