"""Private: a run, step by step, as a table, a graph or a page."""
