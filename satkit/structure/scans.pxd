cimport cython

from satkit.kernel.inprocess.editor cimport Editor
from satkit.raw cimport IntVector, LiteralInts, Ranking


@cython.locals(ranking=Ranking, places=LiteralInts, seen=IntVector, first=Py_ssize_t, end=Py_ssize_t)
cdef list xors_in(Editor editor, int max_size)
@cython.locals(fewest=cython.int)
cdef bint may_be_xor(Editor editor, int clause) except -1 nogil
@cython.locals(total=cython.ulonglong, code=cython.ulonglong, negations=cython.int)
cdef unsigned int key_of(Editor editor, int clause) noexcept nogil
cdef int sign_pattern(Editor editor, int clause, LiteralInts places) noexcept nogil
@cython.locals(size=cython.int, odd=cython.int, missing=cython.int)
cdef object xor_of(Editor editor, Ranking ranking, Py_ssize_t first, Py_ssize_t end, LiteralInts places, IntVector seen)
@cython.locals(ranking=Ranking, key=cython.ulonglong, opposed=cython.longlong)
cdef list longest_in(Editor editor, Py_ssize_t count)
cdef Editor checked(object editor)
