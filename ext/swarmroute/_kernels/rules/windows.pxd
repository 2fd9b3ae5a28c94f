# Time windows, and what it costs to miss one.

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport Client, Model, Window


cdef inline const Window* window_of(const Model* model, int node, int index) noexcept nogil:
    cdef const Client* client = &model.clients[node]
    if client.window_count == 1:
        return &client.window
    return &model.windows[client.first_window + index]


cdef inline bint too_late(const Window* window, double arrival) noexcept nogil:
    return arrival > window.deadline


cdef inline double leaving(const Client* client, double arrival) noexcept nogil:
    # On a plain problem, where a stop has one window and takes only its service.
    return larger(arrival, client.window.opens) + client.service


cdef inline double early_penalty(const Window* window, double arrival) noexcept nogil:
    return window.early_rate * larger(window.ready - arrival, 0.0)


cdef inline double late_penalty(const Window* window, double arrival) noexcept nogil:
    return window.late_rate * larger(arrival - window.due, 0.0)


cdef inline double penalty(const Window* window, double arrival) noexcept nogil:
    return early_penalty(window, arrival) + late_penalty(window, arrival)


cdef inline double gain_before(const Window* window, double rate, double gain) noexcept nogil:
    # What one unit of delay can save at a stop, at `rate`, and after it. Waiting absorbs a delay;
    # a stop that is served early passes it on, and gains as well.
    return larger(rate, gain + rate if window.opens < window.ready else gain)
