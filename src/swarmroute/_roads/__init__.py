"""Road distances, times and lines, from OSRM."""
