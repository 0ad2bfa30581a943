# Growing arrays small enough to keep one for each literal. All zeros is an empty list.

from satkit.support.memory cimport reallocate


cdef extern from *:
    void prefetch "__builtin_prefetch" (const void* address) noexcept nogil


cdef struct Watch:
    int blocker  # a literal of the clause: while it is true, the clause needs no visit
    int ref

cdef struct WatchList:
    Watch* items
    int size
    int capacity

cdef struct RefList:
    int* items
    int size
    int capacity


cdef inline int push_watch(WatchList* watches, int blocker, int ref) except -1 nogil:
    cdef int capacity
    if watches.size == watches.capacity:
        capacity = watches.size + watches.size // 2 + 3
        watches.items = <Watch*> reallocate(watches.items, capacity * sizeof(Watch))
        watches.capacity = capacity
    watches.items[watches.size].blocker = blocker
    watches.items[watches.size].ref = ref
    watches.size += 1
    return 0


cdef inline int push_ref(RefList* refs, int ref) except -1 nogil:
    cdef int capacity
    if refs.size == refs.capacity:
        capacity = refs.size + refs.size // 2 + 6
        refs.items = <int*> reallocate(refs.items, capacity * sizeof(int))
        refs.capacity = capacity
    refs.items[refs.size] = ref
    refs.size += 1
    return 0
