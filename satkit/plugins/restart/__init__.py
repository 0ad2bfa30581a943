"""When to take back all decisions."""
