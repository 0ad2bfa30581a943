cimport cython

from satkit.support.vector cimport IntVector


@cython.final
cdef class Cnf:
    cdef IntVector literals  # every clause as written, each followed by 0
    cdef public int num_vars
    cdef readonly Py_ssize_t num_clauses
