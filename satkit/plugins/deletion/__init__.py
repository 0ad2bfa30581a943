"""Which learned clauses to delete, and when."""
