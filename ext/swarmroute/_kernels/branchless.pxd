# Arithmetic that must not become a branch. Which of two times is later is close to a coin toss, and
# GCC compiles a plain max(x, 0.0) to a jump. On x86-64 these are the instructions themselves.

cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__) && !defined(__AVX__)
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
    #define larger(a, b) ((a) > (b) ? (a) : (b))
    #define smaller(a, b) ((a) < (b) ? (a) : (b))
    #define both(a, b) ((a) & (b))
    #endif
    """
    # Where either is NaN, the result is `b`.
    double larger(double a, double b) noexcept nogil
    double smaller(double a, double b) noexcept nogil
    bint both(bint a, bint b) noexcept nogil
