"""The eight moves, and the table that lists them."""
