"""The page's routes under /api/. A change names the revision that it was made on."""
