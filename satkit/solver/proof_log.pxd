cimport cython


@cython.final
cdef class ProofLog:
    cdef readonly bint binary
    cdef bytearray recent
    cdef object file
    cdef bint damaged
