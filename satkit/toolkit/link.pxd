cdef struct Link:
    int older
    int newer
    unsigned long long stamp
