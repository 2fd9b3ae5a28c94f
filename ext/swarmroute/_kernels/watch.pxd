ctypedef struct Alarm:
    double deadline
    double next_signal_check
    int rung
    unsigned long thread    # only the thread that made the watch looks for signals
    void* watch


cdef class Watch:
    cdef Alarm alarm
    cdef public object error


cdef bint ringing(Alarm* alarm) noexcept nogil
