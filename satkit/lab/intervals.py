"""How far a ratio of two PAR-2 scores can be trusted."""

from typing import Any, NamedTuple

import numpy as np
from scipy import stats

FEWEST_INSTANCES = 5  # With fewer, a bootstrap interval is far too narrow.
RESAMPLES = 2000


class Ratio(NamedTuple):
    value: float
    interval: tuple[float, float] | None

    def __str__(self) -> str:
        text = f"PAR-2 {figure(self.value)}x"
        if self.interval is None:
            return text
        return f"{text}, 95% interval {' to '.join(map(figure, self.interval))}"


def figure(ratio: float) -> str:
    return (
        f"{ratio:.2f}" if ratio >= 0.1 else np.format_float_positional(ratio, 2, fractional=False)
    )


class Resampled:
    """The instances drawn again and again, the same ones for every solver."""

    def __init__(self, costs: Any) -> None:
        """`costs` has a row for each solver and a column for each instance."""
        costs = np.maximum(np.asarray(costs, dtype=float), 1e-4)
        self.means = costs.mean(axis=1)
        self.draws = None
        if costs.shape[1] >= FEWEST_INSTANCES:
            self.draws = stats.bootstrap(
                (costs,), np.mean, axis=1, n_resamples=RESAMPLES, batch=100, method="basic", rng=0
            ).bootstrap_distribution

    def ratio(self, one: int, other: int) -> Ratio:
        value = float(self.means[one] / self.means[other])
        if self.draws is None:
            return Ratio(value, None)
        low, high = np.percentile(self.draws[one] / self.draws[other], [2.5, 97.5])
        return Ratio(value, (float(low), float(high)))
