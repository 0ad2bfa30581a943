"""satkit solve FILE --plugin deletion.py --set deletion=idle"""

import satkit


class Idle(satkit.Deletion):
    """Delete the clauses that have not been used since the last reduction, unless of low glue."""

    interval = satkit.Option(2000, "conflicts between reductions", low=10, high=10**6, log=True)

    def setup(self) -> None:
        self.due = self.interval

    def should_reduce(self) -> bool:
        return self.state.stats.conflicts >= self.due

    def reduce(self, candidates: satkit.Candidates) -> None:
        self.due = self.state.stats.conflicts + self.interval
        for clause in candidates:
            if self.state.glue(clause) > 3 and self.state.idle(clause) > self.interval:
                candidates.delete(clause)


@satkit.hookimpl
def satkit_deletion():
    return {"idle": Idle}
