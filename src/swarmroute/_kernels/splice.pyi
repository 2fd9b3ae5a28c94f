"""Only other kernels use this module: it has no Python names."""
