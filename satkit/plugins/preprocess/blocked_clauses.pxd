cimport satkit
from satkit.support.lists cimport LiteralInts
from satkit.support.vector cimport IntVector


cdef class BlockedClauses(satkit.Preprocessor):
    cdef LiteralInts marks, tried_at
    cdef IntVector candidates
    cdef int most_partners

    cdef int simplify(self, satkit.Editor editor) except -1 nogil
    cdef int remove_blocked_by(self, satkit.Editor editor, int literal) except -1 nogil
    cdef bint is_blocked(self, satkit.Editor editor, int clause, int literal) except -1 nogil
