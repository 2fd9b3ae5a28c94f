"""Iterative scaling: the weights at which every customer's routes weigh 1 in all.

They solve the linear relaxation of set partitioning, softened by an entropy.
"""

from libc.math cimport sqrt
from libc.string cimport memset

from swarmroute._kernels.branchless cimport larger, smaller

cdef enum:
    REST = 4    # sweeps

cdef double LEAST_FACTOR = 0.018, MOST_FACTOR = 3000  # in one sweep: larger leaps diverge


cdef inline int row_of(const Rows* rows, int item) noexcept nogil:
    """Of an entry of a tour. Reloads go to a last row, which nothing reads."""
    if item < 0:
        return rows.size - 1 - item
    return item if item < rows.size else rows.size + rows.types


cdef void index_rows(Rows* rows, const Columns* columns, const int* live, int count) noexcept nogil:
    """List the `live` routes in their rows. `starts` needs an entry a row, and three more."""
    cdef int* ends = rows.starts + 1
    cdef int index, at, row, height = rows.size + rows.types + 1
    memset(rows.starts, 0, (height + 2) * sizeof(int))
    for index in range(count):
        for at in range(columns.starts[live[index]], columns.starts[live[index] + 1]):
            ends[row_of(rows, columns.tour[at]) + 1] += 1
    for row in range(height):
        ends[row + 1] += ends[row]
    for index in range(count):
        for at in range(columns.starts[live[index]], columns.starts[live[index] + 1]):
            row = row_of(rows, columns.tour[at])
            rows.routes[ends[row]] = live[index]
            ends[row] += 1


cdef inline double weight_of(const Rows* rows, const double* weights, int row) noexcept nogil:
    cdef double even = 0, odd = 0
    cdef int at = rows.starts[row], end = rows.starts[row + 1]
    while at + 1 < end:
        even += weights[rows.routes[at]]
        odd += weights[rows.routes[at + 1]]
        at += 2
    return even + odd + (weights[rows.routes[at]] if at < end else 0.0)


cdef inline void scale(Rows* rows, double* weights, int row, double factor) noexcept nogil:
    cdef int at
    for at in range(rows.starts[row], rows.starts[row + 1]):
        # The floor keeps the arithmetic out of the slow subnormal range.
        weights[rows.routes[at]] = larger(weights[rows.routes[at]] * factor, 1e-200)
    rows.factors[row] *= factor


cdef void sweep(Rows* rows, double* weights, int times, double tolerance) noexcept nogil:
    """A row within `tolerance` of 1 rests. A type's is only a bound: its factor never passes 1."""
    cdef int row, _
    cdef double total, factor
    memset(rows.rests, 0, rows.size)
    for _ in range(times):
        for row in range(rows.size):
            if rows.rests[row]:
                rows.rests[row] -= 1
            elif rows.starts[row] < rows.starts[row + 1]:
                total = rows.slacks[row] + weight_of(rows, weights, row)
                if abs(total - 1) < tolerance:
                    rows.rests[row] = REST
                    continue
                factor = 1 / (total * sqrt(total) if abs(total - 1) < 0.5 else total)
                factor = smaller(larger(factor, LEAST_FACTOR), MOST_FACTOR)
                scale(rows, weights, row, factor)
                rows.slacks[row] *= factor
        for row in range(rows.size, rows.size + rows.types):
            if rows.free[row - rows.size] > 0 and rows.starts[row] < rows.starts[row + 1]:
                factor = rows.free[row - rows.size] / weight_of(rows, weights, row)
                factor = smaller(larger(factor, LEAST_FACTOR), MOST_FACTOR)
                factor = smaller(factor, 1 / rows.factors[row])
                if factor != 1:
                    scale(rows, weights, row, factor)
