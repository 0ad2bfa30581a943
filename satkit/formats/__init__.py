"""Private: reading and writing formulas and solutions."""
