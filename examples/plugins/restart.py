"""satkit solve FILE --plugin restart.py --set restart=inner-outer"""

import satkit


class InnerOuter(satkit.Restart):
    """Let the runs grow up to a bound, then begin again with a higher bound (Biere's PicoSAT)."""

    interval = satkit.Option(100, "conflicts in the shortest run", low=1, high=10**6, log=True)
    factor = satkit.Option(1.1, "how runs and the bound grow", low=1.01, high=4.0)

    def setup(self) -> None:
        self.run = self.bound = float(self.interval)
        self.conflicts = 0

    def on_conflict(self, conflict: satkit.Conflict) -> None:
        self.conflicts += 1

    def should_restart(self) -> bool:
        return self.conflicts >= self.run

    def on_restart(self) -> None:
        self.conflicts = 0
        if self.run < self.bound:
            self.run *= self.factor
        else:
            self.run, self.bound = self.interval, self.bound * self.factor


@satkit.hookimpl
def satkit_restart():
    return {"inner-outer": InnerOuter}
