"""VROOM's input and solution files."""
