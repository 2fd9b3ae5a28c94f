# Ways to have driven a route up to some stop, and when one makes another needless.

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport both, larger, smaller


ctypedef struct Label:
    # One set of choices, for the departures from `first` to `last`. Over these, the time and the
    # cost are linear.
    double first
    double last
    double time     # at `first`
    double cost     # at `first`, without what the duration costs
    double slope    # of the cost
    bint moving     # whether a later departure makes it later; else a wait has absorbed that
    int breaks
    int window
    int run
    int parent


cdef inline double time_at(const Label* label, double departure) noexcept nogil:
    return label.time + (departure - label.first) * label.moving


cdef inline double cost_at(const Label* label, double departure) noexcept nogil:
    return label.cost + (departure - label.first) * label.slope


cdef inline void start_at(Label* label, double departure) noexcept nogil:
    label.time, label.cost = time_at(label, departure), cost_at(label, departure)
    label.first = departure


cdef inline void end_by(Label* label, double time) noexcept nogil:
    # Keep the departures that are here by `time`, or else the first.
    if label.moving:
        label.last = smaller(label.last, label.first + larger(time - label.time, 0.0))


cdef inline bint cut_at(Label* label, double time, Label* rest) noexcept nogil:
    # If `time` lies within the label, keep what comes before it and put the other part in `rest`.
    if not (label.moving and label.time < time < label.time + (label.last - label.first)):
        return False
    rest[0] = label[0]
    start_at(rest, smaller(label.first + (time - label.time), label.last))
    rest.time, label.last = time, rest.first
    return True


cdef inline void narrow(double* low, double* high, double value, double slope) noexcept nogil:
    # To where a line, which has `value` at `low`, is not negative.
    if value >= 0:
        if slope < 0:
            high[0] = smaller(high[0], low[0] - value / slope)
    elif slope > 0:
        low[0] -= value / slope
    else:
        low[0] = INFINITY


cdef inline bint outdo(const Label* one, Label* other, double gain, bint flexible) noexcept nogil:
    # Take from `other` the departures at which `one` is as good. Returns whether none is left.
    # Being later can save at most `gain` for each unit of time, by way of less earliness.
    cdef double low, high, lag, drift, noise = 1e-13 * abs(other.cost)
    if one.breaks != other.breaks:
        return False
    if not flexible:
        lag = other.time - one.time
        return both(lag >= 0, one.cost + gain * lag <= other.cost + noise)
    if one.last >= other.last:  # a later departure is no worse, if it is here as early
        low = larger(one.first, other.last)
        lag = other.time - time_at(one, low)
        if lag >= 0 and cost_at(one, low) + gain * (
            lag + (other.last - other.first) * other.moving
        ) <= smaller(other.cost, cost_at(other, other.last)) + noise:
            return True
    low, high = larger(one.first, other.first), smaller(one.last, other.last)
    if not low < high:
        return False
    drift = other.moving - one.moving
    narrow(&low, &high, time_at(other, low) - time_at(one, low), drift)
    if not low < high:
        return False
    lag = time_at(other, low) - time_at(one, low)
    narrow(
        &low, &high, cost_at(other, low) - cost_at(one, low) - gain * lag + noise,
        other.slope - one.slope - gain * drift,
    )
    if not low < high:
        return False
    if low > other.first:
        if high >= other.last:
            other.last = low
        return False
    start_at(other, high)
    return high >= other.last
