cimport satkit


cdef class Never(satkit.Restart):
    pass
