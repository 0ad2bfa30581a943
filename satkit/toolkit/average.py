"""An exponential moving average, corrected for its start as in Adam (Kingma and Ba, 2015)."""


class MovingAverage:
    """`value` follows about the last `window` samples. It is 0 until the first."""

    def __init__(self, window: float) -> None:
        if not window >= 1:
            raise ValueError(f"the window of a moving average is at least 1, not {window}")
        self.rate = 1 / window
        self.value = self.total = self.weight = 0.0

    def add(self, sample: float) -> None:
        self.total += self.rate * (sample - self.total)
        self.weight += self.rate * (1 - self.weight)
        self.value = self.total / self.weight
