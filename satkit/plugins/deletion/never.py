"""No deletion: every learned clause stays.

No conflict can then be met twice, as the textbook argument for termination assumes. But propagation
slows down as the clauses pile up, so it is the baseline that shows what deletion is worth.
"""

import satkit


class Never(satkit.Deletion):
    """Keep every learned clause."""
