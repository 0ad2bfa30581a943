"""Variable elimination of the variables that only link two clauses, or that are pure.

That undoes the splitting of long clauses into short ones. Unlike full elimination it has the same
outcome in any order, so it keeps the symmetries of a formula, and lays bare those that were hidden.
"""

import satkit
from satkit.plugins import DpElimination


class LightElimination(DpElimination):
    """Eliminate the variables that are pure, or occur once in each sign."""

    bound = satkit.Option(0, "the most clauses that one elimination may add", low=0, high=10**6)
    max_size = satkit.Option(1000, "the longest resolvent allowed", low=2, high=10**9, log=True)
    max_occurrences = satkit.Option(
        2, "variables in more clauses are left alone, unless pure", low=1, high=10**9, log=True
    )
