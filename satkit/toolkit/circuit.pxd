cimport cython
from satkit.kernel.inprocess.editor cimport Editor
from satkit.toolkit.gates cimport GateFinder
from satkit.support.lists cimport LiteralInts
from satkit.support.vector cimport IntVector


cdef enum:  # the kinds of gate
    AND
    XOR
    IF_THEN_ELSE
    SETTLED  # it has been merged with another

# The inputs follow it.
cdef struct Gate:
    int kind
    int output
    int size


@cython.final
cdef class Circuit:
    cdef GateFinder finder
    cdef LiteralInts branches
    cdef IntVector words, gates, conditions, table

    cdef int extract(self, Editor editor) except -1 nogil
    cdef int index_short_clauses(self, Editor editor, int output) except -1 nogil
    cdef Py_ssize_t slot_of(self, Editor editor, const int* literals, int size) except -1 nogil
    cdef bint has_clause(self, Editor editor, const int* literals, int size) except -1 nogil
    cdef int extract_ands(self, Editor editor, int output) except -1 nogil
    cdef int extract_choices(self, Editor editor, int output) except -1 nogil
    cdef int note_branch(self, Editor editor, int output, int condition, int value) except -1 nogil
    cdef int extract_xors(self, Editor editor, int output) except -1 nogil
    cdef bint is_xor_base(self, Editor editor, int clause, int output) noexcept nogil
    cdef bint completes_xor(self, Editor editor, int clause) except -1 nogil
    cdef int add_gate(self, int kind, int output, int size) except -1 nogil
    cdef int add_others(self, Editor editor, int clause, int output) except -1 nogil


@cython.locals(total=cython.ulonglong, code=cython.ulonglong)
cdef Py_ssize_t hash_of(const int* literals, int size) noexcept nogil
@cython.locals(found=cython.int)
cdef bint is_clause(Editor editor, int clause, const int* literals, int size) noexcept nogil

cdef inline Gate* gate_at(Circuit circuit, int gate) noexcept nogil:
    return <Gate*>(circuit.words.data + gate)

cdef inline int* inputs_of(Gate* gate) noexcept nogil:
    return <int*>(gate + 1)
