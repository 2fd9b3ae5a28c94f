from swarmroute._kernels.types cimport Model


cdef int find_neighbours(const Model* model, int* neighbours) noexcept nogil
