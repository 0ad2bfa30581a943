cimport cython


@cython.final
cdef class IntVector:
    cdef int* data
    cdef Py_ssize_t size
    cdef Py_ssize_t capacity

    cdef int reserve(self, Py_ssize_t capacity) except -1 nogil
    cdef int resize(self, Py_ssize_t size) except -1 nogil
    cdef int extend(self, const int* items, Py_ssize_t count) except -1 nogil
    cdef void release(self) noexcept nogil

    cdef inline int push(self, int item) except -1 nogil:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.data[self.size] = item
        self.size += 1
        return 0

    cdef inline int pop(self) noexcept nogil:
        self.size -= 1
        return self.data[self.size]

    cdef inline int last(self) noexcept nogil:
        return self.data[self.size - 1]

    cdef inline void clear(self) noexcept nogil:
        self.size = 0
