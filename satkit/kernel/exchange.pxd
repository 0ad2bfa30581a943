cimport cython

from satkit.kernel.database cimport Database
from satkit.kernel.engine cimport Engine
from satkit.kernel.layout cimport Clause
from satkit.support.vector cimport IntVector


@cython.final
cdef class Exchange:
    cdef Engine engine
    cdef Database db
    cdef int max_glue, known_units
    cdef unsigned int last_meeting  # in conflicts

    cpdef IntVector give(self)
    cpdef int take(self, IntVector clauses) except -1
    cdef int offer(self, IntVector clauses, int *literals, int size, int glue) except -1
    cdef bint is_news(self, Clause *clause) noexcept
    cdef bint has_all(self, int *literals, int size) noexcept
