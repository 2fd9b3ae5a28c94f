from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.watch cimport Alarm, Watch


cdef class Workspace:
    cdef State state
    cdef Alarm* alarm
    cdef Watch watch
    cdef readonly Instance instance
    cdef readonly long long steps
    cdef int[::1] buffer

    cdef object named(self, const int* tour, int length)
