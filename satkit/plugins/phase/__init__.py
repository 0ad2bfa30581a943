"""Which value to try first."""
