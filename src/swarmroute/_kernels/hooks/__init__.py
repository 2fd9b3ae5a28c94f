"""Ways into the kernels for tests and benchmarks alone."""
