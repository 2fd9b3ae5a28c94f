"""The swarm loop, and the three algorithms that run on it. It knows nothing of files."""
