"""Private: the search for a config that suits some formulas."""
