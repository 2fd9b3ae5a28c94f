"""The published hybrid swarm."""
