from swarmroute._kernels.types cimport Model, Roads
from swarmroute.pricing cimport Pricer


cdef class Instance:
    cdef Model model
    cdef Pricer pricer
    cdef list arrays        # all that the model points into, or the instances that own it
    cdef int[:, ::1] neighbours

    cdef void* hold(self, array) except? NULL
    cdef int tabulate(self, Roads* roads) except -1
