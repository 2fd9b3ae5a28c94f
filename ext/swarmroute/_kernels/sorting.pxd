# Sorting items by a key. Ties go by item, so that every C library gives the same order.

from libc.stdlib cimport qsort


ctypedef struct Ranked:
    double key
    int item


cdef inline bint precedes(Ranked a, Ranked b) noexcept nogil:
    return a.key < b.key or (a.key == b.key and a.item < b.item)


cdef inline int compare(const void* left, const void* right) noexcept nogil:
    cdef Ranked a = (<const Ranked*> left)[0], b = (<const Ranked*> right)[0]
    return precedes(b, a) - precedes(a, b)


cdef inline void insertion_sort(Ranked* items, int count) noexcept nogil:
    cdef int i, j
    cdef Ranked moving
    for i in range(1, count):
        moving, j = items[i], i
        while j > 0 and precedes(moving, items[j - 1]):
            items[j] = items[j - 1]
            j -= 1
        items[j] = moving


cdef inline void sort(Ranked* items, int count) noexcept nogil:
    if count > 48:
        qsort(items, count, sizeof(Ranked), compare)
    else:
        insertion_sort(items, count)
