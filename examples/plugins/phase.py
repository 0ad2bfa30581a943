"""satkit solve FILE --plugin phase.py --set phase=majority"""

from collections import Counter

import satkit


class Majority(satkit.Phase):
    """Reuse a variable's last value; at first, take the sign that occurs more often."""

    def on_formula(self) -> None:
        self.counts = Counter(self.state.formula())

    def sign(self, variable: int) -> int:
        return self.saved_phases.get(variable) or self.counts[variable] - self.counts[-variable]


@satkit.hookimpl
def satkit_phase():
    return {"majority": Majority}
