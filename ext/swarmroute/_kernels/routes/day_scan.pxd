from swarmroute._kernels.routes.places cimport Search
from swarmroute._kernels.routes.route cimport Route


cdef double day_change(const Search* search, Route* route, int position, int depot) noexcept nogil
cdef void scan_day(Search* search, Route* route, int slot, double fixed) noexcept nogil
