# Arithmetic that must not become a branch. Which of two times is later is close to a coin toss, and
# GCC compiles a plain max(x, 0.0) to a jump. On x86-64 these are the instructions themselves.
# Elsewhere, and with SWARMROUTE_PORTABLE, they are plain C with the same results.

cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__) && !defined(__AVX__) && !SWARMROUTE_PORTABLE
    #define SWARMROUTE_ASSEMBLY 1
    static inline double larger(double a, double b) {
        __asm__("maxsd %1, %0" : "+x"(a) : "xm"(b));
        return a;
    }
    static inline double smaller(double a, double b) {
        __asm__("minsd %1, %0" : "+x"(a) : "xm"(b));
        return a;
    }
    static inline int both(int a, int b) {
        a &= b;
        __asm__("" : "+r"(a));
        return a;
    }
    #else
    #define SWARMROUTE_ASSEMBLY 0
    static CYTHON_INLINE double larger(double a, double b) { return a > b ? a : b; }
    static CYTHON_INLINE double smaller(double a, double b) { return a < b ? a : b; }
    static CYTHON_INLINE int both(int a, int b) { return a & b; }
    #endif
    """
    # Where either is NaN, the result is `b`.
    double larger(double a, double b) noexcept nogil
    double smaller(double a, double b) noexcept nogil
    bint both(bint a, bint b) noexcept nogil
