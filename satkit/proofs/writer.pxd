cimport cython

from satkit.proofs.constants cimport BUFFER_BYTES
from satkit.proofs.reader cimport StepReader
from satkit.support.deadline cimport Deadline
from satkit.support.vector cimport IntVector


@cython.final
cdef class StepWriter:
    cdef object write
    cdef Deadline deadline
    cdef char buffer[BUFFER_BYTES]
    cdef Py_ssize_t size
    cdef readonly int highest
    cdef readonly bint has_witness
    cdef readonly Py_ssize_t num_literals
    cdef readonly IntVector omitted  # by `copy_drat`: see `StepReader.number_as_original`

    @cython.locals(magnitude=Py_ssize_t, rest=Py_ssize_t)
    cdef int number(self, Py_ssize_t value) except -1 nogil
    cdef int deletion(self) except -1 nogil
    cdef int end(self) except -1 nogil
    @cython.locals(code=cython.uint)
    cdef int binary_step(self, int kind, const int* cursor) except -1 nogil
    @cython.locals(is_empty=bint)
    cpdef int copy_drat(self, StepReader proof) except -1 nogil
    cdef inline int make_room(self) except -1 nogil
    cdef inline void put(self, char byte) noexcept nogil
    cpdef int flush(self) except -1 nogil
    cdef int drain(self) except -1 with gil
