cimport cython


@cython.final
cdef class ProofWriter:
    cdef object sink
    cdef bint enabled
    cdef bint binary, takes_witnesses, keeps_originals
    cdef char* buffer
    cdef Py_ssize_t size

    cdef void keep_originals(self, bint wanted) noexcept
    cdef int delete_original(self, const int* literals, int size) except -1 nogil
    cdef int add(self, const int* literals, int size) except -1 nogil
    cdef int delete(self, const int* literals, int size) except -1 nogil
    cdef int flush(self) except -1
    cdef int write_step(self, bint deletion, const int* literals, int size) except -1 nogil
    cdef int write_out(self) except -1 with gil


@cython.locals(code=cython.uint)
cdef char* put_binary(char* out, int literal) noexcept nogil
cdef char* put_text(char* out, int literal) noexcept nogil
