cimport satkit


cdef class Never(satkit.Deletion):
    pass
