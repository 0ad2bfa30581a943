cimport cython

from satkit.support.memory cimport Table


@cython.final
cdef class IntArray:
    cdef Table table
    cdef Py_ssize_t* items
    cdef readonly Py_ssize_t last

    cpdef int grow(self, Py_ssize_t last) except -1 nogil
    cpdef Py_ssize_t get(self, Py_ssize_t index) except? -1234567890 nogil
    cpdef int set(self, Py_ssize_t index, Py_ssize_t value) except -1 nogil
    cpdef int add(self, Py_ssize_t index, Py_ssize_t amount) except -1 nogil
    cpdef int fill(self, Py_ssize_t value) noexcept nogil


@cython.final
cdef class FloatArray:
    cdef Table table
    cdef double* items
    cdef readonly Py_ssize_t last

    cpdef int grow(self, Py_ssize_t last) except -1 nogil
    cpdef double get(self, Py_ssize_t index) except? -1e300 nogil
    cpdef int set(self, Py_ssize_t index, double value) except -1 nogil
    cpdef int add(self, Py_ssize_t index, double amount) except -1 nogil
    cpdef int fill(self, double value) noexcept nogil


cdef int check_item(Table table, Py_ssize_t last, Py_ssize_t index) except -1 nogil
cdef Py_ssize_t first_index(Table table, Py_ssize_t last) noexcept nogil
