from collections import Counter

import pytest

import satkit
from tests.checks import pigeonhole, random_ksat, solve_checked
from tests.plugins.spies import config, open_clauses, record

FORMULA = random_ksat(60, 230, seed=3) + random_ksat(60, 10, k=2) + random_ksat(60, 60, k=5)


class Referee(satkit.Phase):
    inner = satkit.Option("saved", "the plugin under test", hook="phase")

    def setup(self):
        self.signs, self.last = Counter(), {}

    def on_unassign(self, literals):
        self.last |= {abs(literal): literal > 0 for literal in literals}

    def sign(self, variable):
        sign = self.inner.sign(variable)
        assert (sign > 0) == self.expects_true(variable)
        self.signs[sign] += 1
        return sign


def judge(referee, **tables):
    solve_checked(FORMULA, config(phase=referee, **tables))
    assert min(referee.signs[1], referee.signs[-1]) > 3


@pytest.mark.parametrize("initial", [False, True])
def test_saved_gives_the_last_value(initial):
    class Saved(Referee):
        def expects_true(self, variable):
            return self.last.get(variable, initial)

    judge(Saved(inner={"name": "saved", "initial": initial}), decision="random")


def test_target_follows_the_longest_trail_without_a_conflict():
    class Target(Referee):
        longest, target = 0, None

        def on_conflict(self, conflict):
            state = self.state
            clean = [each for each in state.trail() if state.level(each) < conflict.level]
            if len(clean) > self.longest:
                self.longest = len(clean)
                self.target = (self.target or {}) | {abs(each): each > 0 for each in clean}

        def expects_true(self, variable):
            return (self.last | (self.target or {})).get(variable, True)

    judge(Target(inner={"name": "target", "initial": True, "interval": 0}), decision="random")


def test_target_rephases_to_the_initial_value_and_to_its_opposite():
    class Watcher(satkit.Phase):
        inner = satkit.Option("target", "", hook="phase")

        def setup(self):
            self.uniform = set()

        def on_restart(self):  # The wrapped plugin has heard it first.
            signs = {self.inner.sign(v) for v in range(1, self.state.num_vars + 1)}
            self.uniform |= signs if len(signs) == 1 else set()

        def sign(self, variable):
            return self.inner.sign(variable)

    for interval, seen in [(0, set()), (5, {1, -1})]:
        watcher = Watcher(inner={"name": "target", "initial": True, "interval": interval})
        solve_checked(
            pigeonhole(6), config(phase=watcher, restart={"name": "fixed", "interval": 5})
        )
        assert watcher.uniform == seen


def test_jeroslow_wang_weighs_clauses_by_their_size():
    class JeroslowWang(Referee):
        def expects_true(self, variable):
            clauses = [self.state.literals(each) for each in self.state.clauses()]
            return (
                sum((variable in c) / 2 ** len(c) - (-variable in c) / 2 ** len(c) for c in clauses)
                > 0
            )

    judge(JeroslowWang(inner="jeroslow-wang"), decision="random")


def test_jeroslow_wang_sees_clauses_that_come_later():
    solver = satkit.Solver(config(decision="ordered", phase="jeroslow-wang"))
    solver.add_clause([1, 2, 3])
    assert solver.solve().model[0] == 1
    solver.add_clause([-1, 4])
    assert solver.solve().model[0] == -1


@pytest.mark.parametrize("decision", ["dlis", "vsids", "random"])
def test_dlis_counts_the_open_clauses_beside_any_decision_plugin(decision):
    class Dlis(Referee):
        def expects_true(self, variable):
            count = Counter(literal for clause in open_clauses(self.state) for literal in clause)
            return count[variable] > count[-variable]

    deletion = {"name": "size", "interval": 5, "increment": 5, "keep": 2}
    judge(Dlis(inner="dlis"), decision=decision, deletion=deletion)


@pytest.mark.parametrize("value", [False, True])
def test_fixed(value):
    decisions = record(FORMULA, phase={"name": "fixed", "value": value}).decisions
    assert {literal > 0 for literal in decisions} == {value}


@pytest.mark.parametrize("probability", [0.0, 0.2, 0.5, 1.0])
def test_random_keeps_to_its_probability(probability):
    phase = {"name": "random", "probability": probability}
    model = satkit.solve([[2000, -2000]], config(phase=phase)).model
    assert sum(literal > 0 for literal in model) / 2000 == pytest.approx(probability, abs=0.04)
    other = satkit.solve([[2000, -2000]], config(phase=phase, seed=1)).model
    assert (other != model) == (0 < probability < 1)
