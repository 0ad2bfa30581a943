cimport satkit
from satkit.plugins.preprocess._walker cimport Walker
from satkit.support.vector cimport IntVector


cdef class Walk(satkit.Preprocessor):
    cdef Walker walker
    cdef IntVector flips
    cdef bint rephases
    cdef long long forgone
    cdef int near, fewest_broken, walks

    cdef int simplify(self, satkit.Editor editor) except -1 nogil
    cdef int walk(self, satkit.Editor editor, long long limit) except -1 nogil
    cdef int save_flips(self, satkit.Editor editor) except -1 nogil
    cdef int save_all(self, satkit.Editor editor) except -1 nogil
