"""What plugin authors rely on: subclassing, wrapping, the view of the search and the profile."""

import runpy
from pathlib import Path

import numpy
import pytest

import satkit
from satkit.registry import BUILTIN, current_catalog
from tests.checks import pigeonhole, random_ksat, solve_checked
from tests.plugins.spies import config, free_variables, record

FORMULA = pigeonhole(5)
HEURISTICS = [
    offer
    for hook in ("decision", "phase", "restart", "deletion")
    for offer in current_catalog().offers(hook)
    if offer.origin == BUILTIN
]
each_heuristic = pytest.mark.parametrize("offer", HEURISTICS, ids=lambda o: f"{o.hook}-{o.name}")


def search_with(hook, cls):
    table = {"name": cls, **{key: 10 for key in ("interval", "minimum") if hasattr(cls, key)}}
    restart = {"name": "cold", "interval": 30, "inner": {"name": "luby", "interval": 5}}
    return solve_checked(FORMULA, config(restart=restart, seed=5) | {hook: table}).stats


@each_heuristic
def test_the_source_interpreted_searches_as_the_compiled_plugin_does(offer):
    compiled = offer.load()
    source = Path(satkit.__file__).parent.parent.joinpath(*compiled.__module__.split("."))
    interpreted = runpy.run_path(f"{source}.py")[compiled.__name__]
    assert search_with(offer.hook, interpreted) == search_with(offer.hook, compiled)


@each_heuristic
def test_a_subclass_of_a_built_in_works_even_if_it_skips_init_and_setup(offer):
    class Subclass(offer.load()):
        def __init__(self):
            pass

        def setup(self):
            self.heard = 0

        def on_conflict(self, conflict):
            self.heard += 1
            super().on_conflict(conflict)

    assert search_with(offer.hook, Subclass) == search_with(offer.hook, offer.load())


def test_a_subclass_overrides_a_compiled_hook():
    from satkit.plugins.decision.vsids import Vsids

    class SevenFirst(Vsids):
        def pick(self):
            return 7 if self.state.is_free(7) else super().pick()

    decisions = record(FORMULA, decision=SevenFirst).decisions
    assert decisions[:2] == [-7, -1]


def test_compiled_and_python_plugins_wrap_each_other(tmp_path):
    class Passing(satkit.Decision):
        inner = satkit.Option("vsids", "", hook="decision")

        def pick(self):
            return self.inner.pick()

    path = tmp_path / "wrapped.toml"
    path.write_text(
        'extends = "minisat"\n[decision]\nname = "priority"\n'
        '[decision.inner]\nname = "priority"\ninner = "chb"\n'
    )
    layers = {"name": "priority", "inner": {"name": Passing, "inner": "chb"}}
    expected = satkit.solve(FORMULA, {"extends": "minisat", "decision": "chb"})
    assert satkit.solve(FORMULA, path) == expected
    assert satkit.solve(FORMULA, {"extends": "minisat", "decision": layers}) == expected


def test_the_views_of_the_search_agree_with_each_other():
    class Auditor(satkit.Observer):
        conflicts = 0

        def on_conflict(self, conflict):
            state, self.conflicts = self.state, self.conflicts + 1
            variables = range(1, state.num_vars + 1)
            assert list(state.values()[1:]) == [state.value(v) for v in variables]
            assert list(state.levels()[1:]) == [state.level(v) for v in variables]
            assert numpy.flatnonzero(state.free()).tolist() == free_variables(state)
            assert state.num_active() == sum(state.level(v) != 0 for v in variables)
            assert len(state.trail()) == state.trail_size() == conflict.trail_size
            assert numpy.asarray(conflict.learned).tolist() == list(conflict.learned)
            originals = {clause: state.literals(clause) for clause in state.clauses()}
            assert list(state.formula()) == [x for each in originals.values() for x in (*each, 0)]
            for literal in state.trail():
                if reason := state.reason(literal):
                    assert [x for x in state.literals(reason) if state.value(x) >= 0] == [literal]
                assert state.occurrences(literal) == [
                    c for c in originals if literal in originals[c]
                ]
                assert all(literal in state.literals(c)[:2] for c in state.watches(literal))

    auditor = Auditor()
    deletion = {"name": "size", "interval": 5, "increment": 0, "keep": 2}
    solve_checked(pigeonhole(4), config(observer=[auditor], deletion=deletion))
    assert auditor.conflicts > 20


def test_numpy_scores_all_variables_at_once():
    class MostFrequent(satkit.Decision):
        def on_formula(self):
            self.counts = numpy.bincount(numpy.abs(self.state.formula()))

        def pick(self):
            return numpy.argmax(self.counts * numpy.asarray(self.state.free()))

    clauses = [[3, 1], [3, 2], [-3, 4], [4, 5]]
    assert record(clauses, decision=MostFrequent).decisions == [-3, -4]


def test_the_profile_counts_the_calls_and_leaves_the_search_alone():
    tables = config(decision="priority", restart={"name": "luby", "interval": 5})
    clauses = random_ksat(60, 260)
    result = satkit.solve(clauses, tables, profile=True)
    assert result == satkit.solve(clauses, tables)
    calls = {(row["plugin"], row["hook"]): row["calls"] for row in result.profile}
    for plugin in ("decision priority", "decision vsids"):
        assert calls[plugin, "pick"] == result.stats.decisions
    assert calls["restart luby", "on_conflict"] == result.stats.conflicts
    assert ("phase saved", "on_conflict") not in calls
    assert all(row["seconds"] > 0 for row in result.profile)
