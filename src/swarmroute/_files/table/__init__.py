"""Planners' tables of orders, vehicles and roads."""
