cimport satkit
from satkit.raw cimport IntVector, LiteralInts


cdef class Equivalences(satkit.Preprocessor):
    cdef readonly LiteralInts first_edge, next_edge, order, low, substitute
    cdef readonly IntVector edges, path, component, clause
    cdef readonly int visited, found

    cdef int renew_scratch(self) except -1 with gil
    cdef int simplify(self, satkit.Editor editor) except -1 nogil
    cdef int build_graph(self, satkit.Editor editor) except -1 nogil
    cdef bint are_free(self, int first, int second) except -1 nogil
    cdef int find_components(self, satkit.Editor editor) except -1 nogil
    cdef int explore(self, satkit.Editor editor, int root) except -1 nogil
    cdef int enter(self, int literal) except -1 nogil
    cdef int close_component(self, satkit.Editor editor, int root) except -1 nogil
    cdef int choose_substitute(self, satkit.Editor editor, const int* members, int size) except 0 nogil
    cdef int substitute_all(self, satkit.Editor editor) except -1 nogil
    cdef int add_binary(self, satkit.Editor editor, int first, int second) except -1 nogil
    cdef int rewrite(self, satkit.Editor editor, int clause) except -1 nogil
