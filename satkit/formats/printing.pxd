cimport cython

from satkit.formats.cnf cimport Cnf, model_literals
from satkit.support.memory cimport Table

cdef Py_ssize_t PAGE_BYTES
cdef Py_ssize_t LINE_WIDTH


@cython.final
cdef class Page:
    cdef object write
    cdef Table memory
    cdef char* text
    cdef Py_ssize_t size

    cdef inline void put(self, char byte) noexcept
    @cython.locals(rest=cython.uint, place=Py_ssize_t)
    cdef inline void put_literal(self, int literal, Py_ssize_t width) noexcept
    cdef inline int flush_if_full(self) except -1
    cdef int flush(self) except -1


@cython.locals(bound=cython.longlong, width=Py_ssize_t)
cdef Py_ssize_t printed_width(int literal) noexcept
cdef unsigned int magnitude(int literal) noexcept

@cython.locals(page=Page, index=Py_ssize_t, literal=cython.int)
cpdef print_clauses(Cnf cnf, object write)
@cython.locals(page=Page, index=Py_ssize_t, column=Py_ssize_t, literal=cython.int)
cpdef print_values(object model, object write)
