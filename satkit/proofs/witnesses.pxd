cimport cython

from satkit.proofs.clauses cimport Clauses
from satkit.proofs.lemmas cimport LemmaChecker
from satkit.proofs.propagation cimport CoreFirstPropagation
from satkit.support.lists cimport LiteralInts
from satkit.support.vector cimport IntVector


cdef enum:
    TRUE = 1 << 30  # as an image; its negation is false


cdef Py_ssize_t clause_length(const int* literals, Py_ssize_t size) noexcept nogil


@cython.final
cdef class WitnessChecker:
    cdef Clauses clauses
    cdef CoreFirstPropagation propagation
    cdef LemmaChecker lemmas
    cdef LiteralInts images  # by literal; 0 for one that stays
    cdef IntVector moved, image, kept, checked
    cdef int culprit  # the clause whose image failed, or 0 if the witness is malformed

    @cython.locals(i=Py_ssize_t)
    cdef bint read(self, const int* words, Py_ssize_t size) except -1 nogil
    cdef bint map(self, int literal, int image) except -1 nogil
    cdef int clear(self) except -1 nogil
    cdef int keep(self, int ref) except -1 nogil
    cdef bint recall(self, int ref) except -1 nogil
    @cython.locals(holds=bint)
    cdef bint check(self, int ref) except -1 nogil
    cdef int use_root_reasons(self) except -1 nogil
    @cython.locals(count=Py_ssize_t)
    cdef bint images_follow(self, Py_ssize_t root) except -1 nogil
    @cython.locals(holds=bint)
    cdef bint image_follows(self, int ref, Py_ssize_t root) except -1 nogil
    cdef bint is_a_clause(self) except -1 nogil
