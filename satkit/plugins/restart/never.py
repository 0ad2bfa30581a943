"""No restarts: the search leaves a branch only when it has refuted it.

This is how GRASP (Marques-Silva and Sakallah, 1996) searched. An unlucky first decision can cost
it dearly, so it is the baseline that shows what restarts are worth.
"""

import satkit


class Never(satkit.Restart):
    """Never restart."""
