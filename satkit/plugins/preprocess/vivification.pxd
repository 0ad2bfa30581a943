cimport cython
cimport satkit
from satkit.plugins.preprocess._vivifier cimport Vivifier
from satkit.support.lists cimport LiteralInts
from satkit.support.sorting cimport Ranking
from satkit.support.vector cimport IntVector


cdef class Vivification(satkit.Preprocessor):
    cdef Vivifier vivifier
    cdef LiteralInts counts, ranks
    cdef IntVector candidates, ordered
    cdef Ranking schedule, sorter
    cdef int core_glue, highest_glue
    cdef double original_share

    cdef int simplify(self, satkit.Editor editor) except -1 nogil
    cdef int vivify_group(self, satkit.Editor editor, int low, int high, double share) except -1 nogil
    cdef int gather(self, satkit.Editor editor, int low, int high) except -1 nogil
    cdef int rank_literals(self, satkit.Editor editor) except -1 nogil
    cdef int order_literals(self, satkit.Editor editor, int clause) except -1 nogil
    @cython.locals(key=cython.ulonglong)
    cdef int make_schedule(self, satkit.Editor editor) except -1 nogil
