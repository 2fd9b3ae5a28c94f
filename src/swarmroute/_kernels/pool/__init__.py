"""The pool of routes."""
