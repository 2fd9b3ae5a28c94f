"""Adapters for the solvers that we compare with. Each is imported only when it is asked for."""
