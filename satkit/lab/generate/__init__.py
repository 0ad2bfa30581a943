"""Private: families of formulas, made clause by clause so that none is held in memory."""
