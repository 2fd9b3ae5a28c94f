# A small random generator (SplitMix64). Every workspace owns one.

from libc.stdint cimport int64_t, uint64_t


ctypedef struct Rng:
    uint64_t state


cdef inline uint64_t random_bits(Rng* rng) noexcept nogil:
    rng.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = rng.state
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline double uniform(Rng* rng) noexcept nogil:
    # In [0, 1).
    return <double> <int64_t> (random_bits(rng) >> 11) * (1.0 / 9007199254740992.0)


cdef inline int below(Rng* rng, int count) noexcept nogil:
    # From 0 to count - 1, or 0 if count is 0.
    return <int> (((random_bits(rng) >> 32) * <uint64_t> count) >> 32)


cdef inline void shuffle(Rng* rng, int* items, int count) noexcept nogil:
    cdef int i, j
    for i in range(count - 1, 0, -1):
        j = below(rng, i + 1)
        items[i], items[j] = items[j], items[i]
