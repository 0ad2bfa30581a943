cdef struct IntList:
    int* data
    int size
    int capacity


cdef struct Ranked:
    unsigned long long key
    int item
