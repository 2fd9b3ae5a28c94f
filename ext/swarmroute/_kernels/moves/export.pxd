# How a move's module hands itself to the table.

from cpython.pycapsule cimport PyCapsule_New

from swarmroute._kernels.routes.proposal cimport Describe


cdef inline tuple export(Describe describe, bint between, int largest):
    # `between`: it takes two routes. `largest`: `Choice.size` runs from 1 to this.
    return PyCapsule_New(<void*> describe, b"swarmroute.Describe", NULL), between, largest
