"""A problem as arrays, the price of any routes, and why a customer is unserved."""
