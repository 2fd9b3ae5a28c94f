"""The compiled kernels, built from ext/. They trust their input: validate before calling."""
