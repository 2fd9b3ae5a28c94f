"""What makes a route valid, and what it costs."""
