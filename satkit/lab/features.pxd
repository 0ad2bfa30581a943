cimport cython

from satkit.formats.cnf cimport Cnf
from satkit.support.memory cimport Table


@cython.locals(
    table=Table, seen=cython.p_char, variable=cython.int, positive=cython.int, negative=cython.int
)
cpdef dict features_of(Cnf cnf)
