cdef extern from * nogil:
    # GCC drops a call to a function that only prefetches, so use it right in the loop.
    void prefetch "__builtin_prefetch"(const void* address)


cdef struct IntList:
    int* data
    int size
    int capacity  # odd while the list lies in a block that it shares with others


cdef struct Ranked:
    unsigned long long key
    int item
