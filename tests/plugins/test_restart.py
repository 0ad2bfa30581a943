import itertools

import pytest

import satkit
from tests.checks import pigeonhole, random_ksat
from tests.plugins.spies import config, record


class Eager(satkit.Restart):
    """Asks after every conflict, as the kernel does only after a run of them."""

    inner = satkit.Option("never", "the plugin under test", hook="restart")

    def setup(self):
        self.conflicts, self.restarts = [], []

    def on_conflict(self, conflict):
        self.conflicts.append((conflict.glue, conflict.trail_size))
        if self.inner.should_restart():
            self.restarts.append(len(self.conflicts))


def ask(**table):
    plugin = Eager(inner=table)
    satkit.solve(random_ksat(200, 900), config(restart=plugin), conflict_limit=1000)
    return plugin


def runs(**table):
    return [b - a for a, b in itertools.pairwise([0, *ask(**table).restarts])]


def test_luby():
    sequence = [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
    assert runs(name="luby", interval=3)[:31] == [3 * n for n in [*sequence, *sequence, 16]]


def test_fixed():
    assert runs(name="fixed", interval=70) == [70] * 14


def test_geometric():
    assert runs(name="geometric", interval=16, factor=1.5) == [16, 24, 36, 54, 81, 122, 183, 274]


def test_never():
    assert record(pigeonhole(6), restart="never").restarts == []


def averages(samples, window):
    total = weight = 0.0
    for sample in samples:
        total += 1 / window * (sample - total)
        weight += 1 / window * (1 - weight)
        yield total / weight


def test_glucose_restarts_on_rising_glue_and_postpones_on_a_long_trail():
    counts = []
    for postpone in (0.0, 1.1):
        windows = {"fast_window": 5, "slow_window": 200, "postpone_after": 100}
        plugin = ask(name="glucose", interval=4, margin=1.05, postpone=postpone, **windows)
        glues, trails = zip(*plugin.conflicts, strict=True)
        rows = zip(
            averages(glues, 5), averages(glues, 200), trails, averages(trails, 5000), strict=True
        )
        expected, start = [], 0
        for now, (fast, slow, trail, usual) in enumerate(rows, 1):
            if postpone and now > 100 and trail > postpone * usual:
                start = now
            if now - start >= 4 and fast > 1.05 * slow:
                expected.append(start := now)
        assert plugin.restarts == expected
        counts.append(len(expected))
    assert counts[0] > counts[1] > 5


def test_cold_keeps_the_inner_schedule_and_forgets_at_growing_gaps():
    inner = {"name": "fixed", "interval": 10}
    cold = record(pigeonhole(7), 700, restart={"name": "cold", "interval": 50, "inner": inner})
    assert all(10 <= b - a < 20 for a, b in itertools.pairwise([0, *cold.restarts]))
    assert set(cold.forgettings) <= set(cold.restarts)
    gaps = [b - a for a, b in itertools.pairwise([0, *cold.forgettings])]
    assert [gap // 50 for gap in gaps] == [1, 2, 3, 4]


@pytest.mark.parametrize("decision", ["vsids", "vmtf", "chb", "priority"])
def test_a_cold_restart_changes_the_order_and_nothing_before_it(decision):
    inner = {"name": "fixed", "interval": 10}
    restart = {"name": "cold", "interval": 50, "inner": inner}

    def decisions(restart, conflicts):
        return record(pigeonhole(7), conflicts, decision=decision, restart=restart).decisions

    assert decisions(restart, 50) == decisions(inner, 50)
    assert decisions(restart, 80) != decisions(inner, 80)
