"""Benchmarks of plan quality, speed and scale. See README.md in this folder."""
