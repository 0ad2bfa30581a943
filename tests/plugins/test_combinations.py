"""All built-ins pass the plugin check, and every pair of them works together."""

import itertools
import random

import pytest

import satkit
from satkit.hookspecs import HOOKS
from satkit.registry import BUILTIN, current_catalog
from satkit.registry.descriptions import is_compiled
from satkit.support.options import declared_options
from satkit.testing import check_plugin
from tests.checks import pigeonhole, random_ksat, solve_checked

OFFERS = [o for hook in HOOKS for o in current_catalog().offers(hook) if o.origin == BUILTIN]
FORMULAS = [pigeonhole(5), random_ksat(50, 230, seed=1), random_ksat(70, 280, seed=2)]
TIGHT = {"interval": 10, "turn": 10, "levels": 0, "minimum": 10, "share": 0.0, "variables": [3, 1]}
PRESETS = (
    "minisat glucose chaff plain vsids-restarts vsids-no-restarts dlis-restarts dlis-no-restarts"
)


def pairs_in(row):
    return set(itertools.combinations(row, 2))


def pairwise_cover():
    columns = [list(group) for _, group in itertools.groupby(OFFERS, lambda offer: offer.hook)]
    missing = [p for a, b in itertools.combinations(columns, 2) for p in itertools.product(a, b)]
    generator = random.Random(0)
    while missing:
        given, wanted = {offer.hook: offer for offer in missing[0]}, set(missing)
        rows = [[given.get(c[0].hook, generator.choice(c)) for c in columns] for _ in range(30)]
        row = max(rows, key=lambda row: len(pairs_in(row) & wanted))
        missing = [pair for pair in missing if pair not in pairs_in(row)]
        yield row


def table_of(offer):
    options = declared_options(offer.load())
    return {"name": offer.name, **{key: TIGHT[key] for key in TIGHT if key in options}}


@pytest.mark.parametrize("offer", OFFERS, ids=lambda offer: f"{offer.hook}-{offer.name}")
def test_a_built_in_is_compiled_and_passes_the_check(offer):
    # These run once or seldom, and their heavy loops are in compiled parts.
    in_plain_python = "parity", "counting", "symmetry", "light-elimination"
    assert is_compiled(offer.load()) == (offer.name not in in_plain_python)
    report = check_plugin(offer.name, hook=offer.hook, cases=40)
    assert report.models and report.refutations


@pytest.mark.parametrize("row", [*pairwise_cover()], ids=lambda row: "+".join(o.name for o in row))
def test_every_pair_of_plugins(row):
    config = {offer.hook: table_of(offer) for offer in row}
    config |= {"preprocess": [config.pop("preprocessor")], "observer": [config["observer"]]}
    config |= {"extends": "none", "search": {"simplify_interval": 10}}
    config["modes"] = {"one": {}, "other": {}}
    statuses = {solve_checked(clauses, config).status for clauses in FORMULAS}
    assert statuses == {satkit.Status.SAT, satkit.Status.UNSAT}


@pytest.mark.parametrize("preset", PRESETS.split())
def test_a_preset_solves(preset):
    assert [bool(solve_checked(clauses, preset)) for clauses in FORMULAS] == [False, False, True]


@pytest.mark.parametrize("decision", ["vsids", "dlis"])
def test_the_presets_of_the_study_do_what_their_names_say(decision):
    for suffix, restarts in [("restarts", True), ("no-restarts", False)]:
        config = satkit.Config.load(f"{decision}-{suffix}")
        assert [mode.decision.name for mode in config.modes] == [decision]
        assert bool(satkit.solve(pigeonhole(6), config).stats.restarts) == restarts


def test_plain_does_not_preprocess():
    assert satkit.solve(pigeonhole(5), "plain").stats.simplifications == 0
