"""A cost of the caller's own for each route, from a Python function or a C function."""

from libc.math cimport INFINITY
from libc.stdint cimport uintptr_t
from libc.stdlib cimport free, malloc

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.limits cimport CUSTOM
from swarmroute._kernels.types cimport CostFunction, Hook, Model, Vehicle

cdef enum:
    STACK_STOPS = 256


cdef class RouteCost:
    """It calls the C function at `address` with `data`, or else `function`, which it keeps alive.

    After an exception, or a value that is NaN or negative, it forbids every route until `reset`.
    """

    def __init__(self, function, uintptr_t address=0, uintptr_t data=0):
        self.function, self.hook = function, Hook(call_python, <void*> self, False, 0)
        if address:
            self.hook.function, self.hook.data = <CostFunction> address, <void*> data

    def attach(self, Instance instance not None):
        """Before the instance is used."""
        instance.arrays.append(self)
        instance.model.hook = &self.hook

    def reset(self):
        """The exception or the bad value that has stopped it, or None. It then works again."""
        failure = self.hook.value if self.hook.failed and self.raised is None else self.raised
        self.raised, self.hook.failed = None, False
        return failure

    @property
    def failed(self):
        return self.hook.failed


cdef double call_python(const int* stops, int size, int vehicle_type, void* data) noexcept nogil:
    with gil:
        return call_function(<RouteCost> data, stops, size, vehicle_type)


cdef double call_function(RouteCost self, const int* stops, int size, int vehicle_type) noexcept:
    try:
        return self.function(tuple([stops[index] for index in range(size)]), vehicle_type)
    except BaseException as error:
        if not self.hook.failed:
            self.raised, self.hook.failed = error, True
        return INFINITY


cdef double custom_cost(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """The caller's function sees the problem's own node numbers and the fleet's own types."""
    cdef Hook* hook = model.hook
    cdef int[STACK_STOPS] stack
    cdef int index
    if hook == NULL or size <= 0:
        return 0.0
    cdef int* places = &stack[0] if size <= STACK_STOPS else <int*> malloc(size * sizeof(int))
    cdef double cost = INFINITY
    if places != NULL and not hook.failed:
        for index in range(size):
            places[index] = model.roads.source[stops[index]]
        cost = hook.function(places, size, vehicle.fleet_index, hook.data)
    if size > STACK_STOPS:
        free(places)
    if not cost >= 0:
        hook.value, hook.failed = cost, True
        return INFINITY
    return cost if cost <= 1e100 else INFINITY  # sums of costs must stay finite


cdef Verdict assess_fully(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """The judge's verdict, with the custom cost of a route that is otherwise valid."""
    cdef Verdict verdict = assess(model, vehicle, stops, size)
    if model.hook == NULL or verdict.excess > 0:
        return verdict
    cdef double cost = custom_cost(model, vehicle, stops, size)
    if cost < INFINITY:
        verdict.cost += cost
    else:
        verdict.excess, verdict.faults = 1, CUSTOM
    return verdict
