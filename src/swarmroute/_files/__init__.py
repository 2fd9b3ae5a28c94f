"""Every file format, below `read` and `write`."""
