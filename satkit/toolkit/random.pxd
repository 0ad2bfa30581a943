cimport cython


@cython.final
cdef class Random:
    cdef unsigned long long counter

    @cython.locals(mixed=cython.ulonglong)
    cpdef unsigned long long bits(self) noexcept nogil
    cpdef double uniform(self) noexcept nogil
    cpdef Py_ssize_t below(self, long long bound) except -1 nogil
