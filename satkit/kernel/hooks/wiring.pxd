cimport cython

from satkit.kernel.hooks.adapters cimport Method
from satkit.kernel.hooks.base cimport Decision, Deletion, Learning, Phase, Plugin, Restart
from satkit.kernel.hooks.state cimport State


@cython.final
cdef class Traits:
    cdef set in_python, overridden
    cdef list hidden_setups
    cdef bint answers_in_python, wraps


@cython.final
cdef class Audience:
    cdef list plugins, stand_ins
    cdef void** owners
    cdef void** members
    cdef int size


@cython.final
cdef class WiredMode:
    cdef Decision decision
    cdef Phase phase
    cdef Restart restart
    cdef Deletion deletion
    cdef Audience decide, propagate, conflict, learn, unassign, restarted


@cython.final
cdef class Wiring:
    cdef State state
    cdef object profiler
    cdef list plugins
    cdef dict stand_ins, traits
    cdef bint interpreted

    cpdef Plugin connect(self, Plugin plugin)
    cpdef WiredMode mode(self, object choices, list others)
    cpdef list methods(self, str name)
    cdef int set_up_one(self, Plugin plugin) except -1
    cdef Plugin stand_in(self, Plugin plugin)
    cdef Traits traits_of(self, object plugin)
    cdef list having(self, list plugins, str hook)
    cdef Audience audience(self, list plugins, str event)
    cdef Plugin listener(self, Plugin plugin, str event)
    cdef Method method(self, Plugin plugin, str name)


cdef Traits traits_of(Plugin plugin)
cdef void* c_method(Plugin plugin, str event) except NULL
