# A module that cimports this has all its inline functions inlined. So a constant argument gives a
# loop a copy of its own, without the tests on that argument.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #undef CYTHON_INLINE
    #define CYTHON_INLINE __inline__ __attribute__((always_inline))
    #endif
    """
