"""Who listens to the search."""
