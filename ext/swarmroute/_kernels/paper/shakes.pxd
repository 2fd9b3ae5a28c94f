from swarmroute._kernels.paper.penalised cimport Penalised
from swarmroute._kernels.watch cimport Alarm


ctypedef struct Shake:
    int move        # in the table, or REPLACE
    int times
    int size        # 0 for any
    int other_size


cdef enum:
    REPLACE = -1


cdef int shake(
    Penalised* plan, Alarm* alarm, const Shake* kind, int draws, bint only_better
) except -1 nogil
