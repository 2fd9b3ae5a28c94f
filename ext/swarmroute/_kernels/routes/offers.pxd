from swarmroute._kernels.routes.places cimport Place, Search
from swarmroute._kernels.routes.route cimport Route


cdef void price_place(Search* search, Route* route, Place place) noexcept nogil
cdef void offer(Search* search, Route* route, Place place) noexcept nogil
cdef void offer_reloads(Search* search, Route* route, Place place, double fixed) noexcept nogil
cdef void price_places(Search* search, Route* route, int slot) noexcept nogil
