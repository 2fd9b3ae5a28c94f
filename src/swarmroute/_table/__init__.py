"""Planners' tables in, and drivers' sheets out."""
