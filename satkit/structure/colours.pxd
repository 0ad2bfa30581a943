cimport cython

from satkit.kernel.inprocess.editor cimport Editor
from satkit.raw cimport LiteralInts, Ranking, literals_in, size_of, value_of


@cython.final
cdef class Colours:
    cdef LiteralInts of_literal, sums, binaries
    cdef Ranking ranking
    cdef int num_vars

    cdef int refine(self, Editor editor) except -1 nogil
    @cython.locals(total=cython.uint)
    cdef int add_up(self, Editor editor, int clause, bint counting) except -1 nogil
    @cython.locals(ranked=Ranking, colour=cython.int)
    cdef list groups(self, Editor editor, Py_ssize_t count)
    @cython.locals(members=cython.int, key=cython.ulonglong, weight=cython.longlong, only_here=cython.bint, is_whole=cython.int)
    cdef int rank(self, Editor editor, int clause, Ranking ranked) except -1 nogil
    cdef int commonest(self, Editor editor, int clause) except 0 nogil
    @cython.locals(ranked=Ranking)
    cdef list balanced(self, Editor editor, Py_ssize_t count)


cdef inline unsigned long long scramble(unsigned long long code) noexcept nogil:
    code = (code + 0x632BE59BD9B4E019ULL) * 0x9E3779B97F4A7C15ULL
    code = (code ^ code >> 32) * 0xD6E8FEB86659FD93ULL
    return code ^ code >> 32

# A colour is never 0.
cdef inline int blend(unsigned int first, unsigned int second) noexcept nogil:
    return <int>scramble(<unsigned long long>first << 32 | second) | 1

# The next colours of a variable's literals, from the sums over the clauses of each.
cdef inline void recolour(int* colours, const int* sums, int variable) noexcept nogil:
    cdef int positive = blend(colours[variable], sums[variable])
    cdef int negative = blend(colours[-variable], sums[-variable])
    colours[variable], colours[-variable] = blend(positive, negative), blend(negative, positive)

cdef inline void add_to(int* sums, int literal, unsigned int amount) noexcept nogil:
    sums[literal] = <int>(<unsigned int>sums[literal] + amount)

cdef inline bint is_open(Editor editor, int clause) noexcept nogil:
    cdef int i
    for i in range(size_of(editor, clause)):
        if value_of(editor, literals_in(editor, clause)[i]) > 0:
            return False
    return True
