"""The limit on a kernel's time: a deadline, and signals such as Ctrl-C."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY

cdef extern from "pythread.h":
    unsigned long PyThread_get_thread_ident() noexcept nogil

cdef extern from *:
    """
    #ifdef _WIN32
    #include <windows.h>
    static double monotonic_seconds(void) {
        LARGE_INTEGER count, rate;
        QueryPerformanceCounter(&count);
        QueryPerformanceFrequency(&rate);
        return (double) count.QuadPart / (double) rate.QuadPart;
    }
    #else
    #include <time.h>
    static double monotonic_seconds(void) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
    }
    #endif
    """
    double monotonic_seconds() noexcept nogil

cdef double SIGNAL_INTERVAL = 0.03


cdef class Watch:
    """Tells kernels, on any thread, when to come back with what they have.

    An exception from a signal handler rings it, and waits in `error` to be raised again.
    """

    def __init__(self, double seconds=INFINITY):
        cdef double now = monotonic_seconds()
        self.alarm = Alarm(
            now + seconds, now + SIGNAL_INTERVAL, 0, PyThread_get_thread_ident(), <void*> self
        )

    def ring(self):
        self.alarm.rung = True

    @property
    def rung(self):
        return self.alarm.rung != 0 or monotonic_seconds() >= self.alarm.deadline


cdef void run_signal_handlers(Alarm* alarm) noexcept with gil:
    try:
        PyErr_CheckSignals()
    except BaseException as error:
        (<Watch> alarm.watch).error = error
        alarm.rung = True


cdef bint ringing(Alarm* alarm) noexcept nogil:
    cdef double now = monotonic_seconds()
    if PyThread_get_thread_ident() == alarm.thread and now >= alarm.next_signal_check:
        alarm.next_signal_check = now + SIGNAL_INTERVAL
        run_signal_handlers(alarm)
    return alarm.rung or now >= alarm.deadline
