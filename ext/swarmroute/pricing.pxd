# Price routes from your own Cython code, without the GIL. Nothing needs linking.
#
#     from swarmroute.pricing cimport Pricer, get_pricer, price_route
#
#     cdef const Pricer* pricer = get_pricer(kernels.capsule)   # a swarmroute.kernels.Kernels
#     with nogil:
#         cost = price_route(pricer, 0, &stops[0], stops.shape[0])
#
# The pointer is valid while the capsule or its Kernels lives, and threads may share it.

from cpython.pycapsule cimport PyCapsule_GetPointer


ctypedef struct Pricer:
    const void* model
    double (*price)(const void*, int, const int*, int) noexcept nogil


cdef inline const Pricer* get_pricer(object capsule) except NULL:
    return <const Pricer*> PyCapsule_GetPointer(capsule, b"swarmroute.Pricer")


cdef inline double price_route(
    const Pricer* pricer, int vehicle_type, const int* stops, int size
) noexcept nogil:
    # The cost of one route; inf if it breaks a hard limit; NaN if the type or a stop is unknown.
    return pricer.price(pricer.model, vehicle_type, stops, size)
