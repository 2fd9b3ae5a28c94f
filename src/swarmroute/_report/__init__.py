"""Plans as people look at them: the HTML page, pictures and GeoJSON."""
