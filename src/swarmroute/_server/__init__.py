"""`swarmroute serve`: VROOM's HTTP interface, our own, and the planning page."""
