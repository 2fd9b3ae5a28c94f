"""Problems, vehicles, plans and results, with their checks, limits and errors."""
