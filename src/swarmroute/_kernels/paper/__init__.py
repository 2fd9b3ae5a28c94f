"""The kernels of `paper`."""
