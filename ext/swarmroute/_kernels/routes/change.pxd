from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.types cimport Model


ctypedef struct Change:
    # A new route for the vehicle of `old`. It begins with `head` stops of that route, and ends
    # with `tail` stops of `other`, which has the same vehicle type. Both are valid and have stages.
    const Route* old
    const Route* other
    const int* stops
    int size
    int head
    int tail


cdef double walked_cost(const Model* model, const Change* change, double bound) noexcept nogil
cdef double judged_cost(const Model* model, const Change* change) noexcept nogil
cdef double price(const Model* model, const Change* change, double bound) noexcept nogil
