from swarmroute._kernels.types cimport Model, Site, Vehicle
from swarmroute.pricing cimport Pricer


cdef class Instance:
    cdef Model model
    cdef Pricer pricer
    cdef Site[::1] sites
    cdef Vehicle[::1] vehicles
    cdef Instance whole     # keeps the geometry and the capacities of a part alive
    cdef const double[:, ::1] points, road_distance, road_duration, capacities
    cdef double[:, ::1] delivery, pickup
    cdef double[:, :, ::1] tables
    cdef int[::1] customers, source, target
    cdef int[:, ::1] neighbours

    cdef int bind(self) except -1
    cdef int tabulate(self) except -1
