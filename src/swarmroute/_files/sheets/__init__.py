"""Drivers' sheets, and reading them back."""
