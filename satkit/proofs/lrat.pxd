cimport cython

from satkit.formats.cnf cimport Cnf
from satkit.proofs.encoder cimport Encoder
from satkit.proofs.scanner cimport Scanner
from satkit.support.deadline cimport Deadline
from satkit.support.memory cimport Table
from satkit.support.vector cimport IntVector


@cython.final
cdef class LratChecker:
    cdef Deadline deadline
    cdef dict clauses, holders
    cdef Py_ssize_t last_id, work
    cdef Table table
    cdef char* is_false
    cdef IntVector falsified

    cpdef void check(self, Cnf cnf, Scanner proof, Encoder as_drat)
    cdef void derive(self, IntVector lemma, IntVector hints)
    cdef bint propagate(self, IntVector hints, Py_ssize_t start)
    cdef bint falsify_all(self, IntVector clause, int skipped)
    cdef void falsify(self, int literal)
    cdef void backtrack(self, Py_ssize_t size)
    cdef IntVector copy(self, const int* literals, Py_ssize_t size)
    @cython.locals(clause=IntVector)
    cdef IntVector find(self, int identifier)
    cdef void store(self, Py_ssize_t identifier, IntVector clause)
    cdef IntVector delete(self, int identifier)
    cdef void index(self, object identifier, IntVector clause)
    cdef void spend(self, Py_ssize_t work)
