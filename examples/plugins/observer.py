"""satkit solve FILE --plugin observer.py --set observer+=glue-counts"""

from collections import Counter

import satkit


class GlueCounts(satkit.Observer):
    """Count the learned clauses by their glue, and print the counts at the end."""

    def setup(self) -> None:
        self.counts: Counter[int] = Counter()

    def on_conflict(self, conflict: satkit.Conflict) -> None:
        self.counts[conflict.glue] += 1

    def on_finish(self, status: satkit.Status) -> None:
        for glue, count in sorted(self.counts.items()):
            print(f"c glue {glue}: {count} clauses")


@satkit.hookimpl
def satkit_observer():
    return {"glue-counts": GlueCounts}
