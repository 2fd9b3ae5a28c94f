"""JSON problems and plans."""
