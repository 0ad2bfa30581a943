cimport cython


@cython.final
cdef class MovingAverage:
    cdef readonly double value
    cdef double rate, total, weight

    cpdef int add(self, double sample) noexcept nogil
