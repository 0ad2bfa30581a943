cdef struct IntList:
    int* data
    int size
    int capacity  # odd while the list lies in a block that it shares with others


cdef struct Ranked:
    unsigned long long key
    int item
