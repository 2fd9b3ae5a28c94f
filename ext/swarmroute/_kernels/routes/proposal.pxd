# A move does not price or change anything. It describes its new routes as pieces of the old ones.

from swarmroute._kernels.routes.route cimport Route


ctypedef struct Choice:
    # Where a move acts. `i` counts the stops of `one` from 0, and `j` those of `other`; as a cut,
    # an index lies before its stop. A move within a route has `other` equal to `one`.
    Route* one
    Route* other
    int i
    int j
    int size        # stops that leave `one`
    int other_size  # stops that leave `other`


ctypedef struct Piece:
    Route* route
    int first       # positions
    int last
    bint reversed


ctypedef struct Draft:
    Route* old      # the route that it replaces, whose vehicle it keeps
    int size
    int count
    Piece[5] pieces


ctypedef struct Proposal:
    int count
    Draft[2] drafts


# Fills the proposal, or returns false if the move does not exist there. Indices are not negative.
ctypedef bint (*Describe)(Proposal*, const Choice*) noexcept nogil


cdef inline Draft* redraft(Proposal* proposal, int index, Route* old) noexcept nogil:
    proposal.count = index + 1
    proposal.drafts[index].old = old
    proposal.drafts[index].size = proposal.drafts[index].count = 0
    return &proposal.drafts[index]


cdef inline void append(
    Draft* draft, Route* route, int start, int end, bint reversed
) noexcept nogil:
    if start < end:
        draft.pieces[draft.count] = Piece(route, start + 1, end, reversed)
        draft.count += 1
        draft.size += end - start


cdef inline void forward(Draft* draft, Route* route, int start, int end) noexcept nogil:
    # Add the stops `start:end`, as in a Python slice.
    append(draft, route, start, end, False)


cdef inline void backward(Draft* draft, Route* route, int start, int end) noexcept nogil:
    append(draft, route, start, end, True)


cdef inline bint relocate(Proposal* proposal, Route* route, int i, int j, int size) noexcept nogil:
    # Move `size` stops from `i` to the cut `j` of the same route: two adjacent runs change places.
    if i + size > route.size or j > route.size or i <= j <= i + size:
        return False
    cdef int start = min(i, j), middle = i if j < i else i + size, end = max(i + size, j)
    cdef Draft* draft = redraft(proposal, 0, route)
    forward(draft, route, 0, start)
    forward(draft, route, middle, end)
    forward(draft, route, start, middle)
    forward(draft, route, end, route.size)
    return True


cdef inline bint trade(
    Proposal* proposal, const Choice* choice, int size, int other_size
) noexcept nogil:
    # `size` stops of one route and `other_size` of the other change places.
    cdef Route* one = choice.one
    cdef Route* other = choice.other
    if choice.i + size > one.size or choice.j + other_size > other.size:
        return False
    cdef Draft* draft = redraft(proposal, 0, one)
    forward(draft, one, 0, choice.i)
    forward(draft, other, choice.j, choice.j + other_size)
    forward(draft, one, choice.i + size, one.size)
    draft = redraft(proposal, 1, other)
    forward(draft, other, 0, choice.j)
    forward(draft, one, choice.i, choice.i + size)
    forward(draft, other, choice.j + other_size, other.size)
    return True


cdef inline bint cross(Proposal* proposal, const Choice* choice, bint turned) noexcept nogil:
    # Cut both routes. The first one's head takes the other's tail or, `turned`, its head reversed.
    cdef Route* one = choice.one
    cdef Route* other = choice.other
    if choice.i > one.size or choice.j > other.size:
        return False
    cdef Draft* first = redraft(proposal, 0, one)
    cdef Draft* second = redraft(proposal, 1, other)
    forward(first, one, 0, choice.i)
    if turned:
        backward(first, other, 0, choice.j)
        backward(second, other, choice.j, other.size)
    else:
        forward(first, other, choice.j, other.size)
        forward(second, other, 0, choice.j)
    forward(second, one, choice.i, one.size)
    return True
