cimport cython

from satkit.formats.cnf cimport Cnf
from satkit.kernel.engine cimport Engine
from satkit.kernel.proof cimport ProofWriter
from satkit.kernel.stats cimport Stats
from satkit.support.deadline cimport Deadline


@cython.final
cdef class Session:
    cdef readonly object config, proof_log, profiler
    cdef readonly Cnf cnf
    cdef readonly Engine engine
    cdef readonly Stats stats
    cdef readonly set frozen
    cdef readonly dict phases
    cdef ProofWriter writer
    cdef bint final, wishes_changed

    cpdef object solve(
        self, list assumptions, list constraint, Deadline deadline,
        object conflict_limit, object propagation_limit,
    )
    cpdef int ready(self, list literals) except -1
    cdef int check_model(self, list assumptions, list constraint) except -1
