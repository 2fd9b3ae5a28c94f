

ctypedef struct Columns:
    # Some routes with their weights. Route r is `tour[starts[r]:starts[r + 1]]`, its type first.
    int count
    const int* tour
    const int* starts
    double* weights


ctypedef struct Rows:
    # The same by customer, and then by vehicle type: row i has `routes[starts[i]:starts[i + 1]]`.
    int size            # the nodes
    int types
    int* starts
    int* routes
    double* slacks      # by node: the weight of being on no route; 0 for a row that is done
    double* factors     # by row: what its weights have been multiplied by
    unsigned char* rests    # by node: for how many sweeps its row is passed over
    const int* free     # by type: its vehicles, or -1 if they cannot run out


cdef void index_rows(Rows* rows, const Columns* columns, const int* live, int count) noexcept nogil
cdef void sweep(Rows* rows, double* weights, int times, double tolerance) noexcept nogil
