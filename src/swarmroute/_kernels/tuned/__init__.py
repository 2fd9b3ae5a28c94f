"""The kernels of `tuned`."""
