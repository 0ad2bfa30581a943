import math

import pytest

from satkit.support.errors import ConfigError
from satkit.support.options import Option, apply_settings, declared_options


class Tuned:
    decay = Option(0.95, "a float", low=0.5, high=1.0)
    effort = Option(0.1, "an open float", low=0.0)
    patience = Option(math.inf, "a float that may be infinite", low=0.0)
    bound = Option(16, "an integer or a word", low=0, choices=("none",))
    cap = Option("none", "a word or an integer", low=1, choices=("none",))
    eager = Option(True, "a bool")
    when = Option("before", "a choice", choices=("before", "both"))
    path = Option("", "free text")
    first = Option((), "a list", low=1)


def test_defaults_and_settings_belong_to_the_instance():
    changed, untouched = Tuned(), Tuned()
    apply_settings(changed, {"decay": 0.8})
    apply_settings(changed, {"eager": False})
    assert (changed.decay, changed.eager) == (0.8, False)
    assert (untouched.decay, untouched.eager) == (0.95, True)


@pytest.mark.parametrize(
    ("name", "given", "stored"),
    [
        ("decay", 1, 1.0),
        ("decay", 0.5, 0.5),
        ("patience", math.inf, math.inf),
        ("bound", "none", "none"),
        ("bound", 0, 0),
        ("cap", 3, 3),
        ("when", "both", "both"),
        ("path", "any text", "any text"),
        ("first", [3, 1], (3, 1)),
        ("first", range(1, 3), (1, 2)),
    ],
)
def test_accepted_values(name, given, stored):
    plugin = Tuned()
    setattr(plugin, name, given)
    assert getattr(plugin, name) == stored
    assert type(getattr(plugin, name)) is type(stored)


def test_numpy_values_become_plain_ones():
    numpy = pytest.importorskip("numpy")
    plugin = Tuned()
    apply_settings(plugin, {"bound": numpy.int32(4), "first": numpy.array([2, 1])})
    assert repr((plugin.bound, plugin.first)) == "(4, (2, 1))"


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("decay", 1.5, "a number from 0.5 to 1.0, not 1.5"),
        ("decay", True, "a number from 0.5 to 1.0, not true"),
        ("decay", "0.9", "a number from 0.5 to 1.0, not '0.9'"),
        ("decay", math.nan, "a number from 0.5 to 1.0, not nan"),
        ("effort", math.inf, "a number of at least 0.0, not inf"),
        ("bound", 1.5, 'an integer of at least 0, or "none", not 1.5'),
        ("bound", "all", "an integer of at least 0, or \"none\", not 'all'"),
        ("bound", 2**63, 'an integer of at least 0, or "none", not an integer beyond 64 bits'),
        ("eager", 1, "true or false, not 1"),
        ("when", "after", 'one of "before", "both", not \'after\''),
        ("path", 3, "a string, not 3"),
        ("first", [1, 0], "a list of integers of at least 1, not [1, 0]"),
        ("first", 1, "a list of integers of at least 1, not 1"),
    ],
)
def test_refused_values_show_what_is_allowed(name, given, message):
    with pytest.raises(ConfigError) as refusal:
        apply_settings(Tuned(), {name: given})
    assert str(refusal.value) == f"Tuned.{name} must be {message}"


def test_an_unknown_option_changes_nothing_and_gets_a_suggestion():
    plugin = Tuned()
    with pytest.raises(ConfigError, match="no option 'decoy'; did you mean 'decay'"):
        apply_settings(plugin, {"eager": False, "decoy": 0.9})
    assert plugin.eager is True


def test_a_subclass_redeclares_or_hides_an_option():
    class Derived(Tuned):
        decay = Option(0.6, "another default")
        eager = False

    assert Derived().decay == 0.6
    assert list(declared_options(Derived))[:2] == ["decay", "effort"]
    assert "eager" not in declared_options(Derived)


def test_names_are_found_without_set_name_or_an_instance_dict():
    class Slotted:
        __slots__ = ("_settings",)

    Slotted.size = Option(3, "added after the class body, as in a compiled class")
    plugin = Slotted()
    plugin._settings = {"size": 4}
    assert plugin.size == 4


def test_a_bad_declaration_fails_at_once():
    with pytest.raises(TypeError, match="not None"):
        Option(None, "no type")
    with pytest.raises(ConfigError, match="the default of an Option must be"):
        Option(2, "outside its range", high=1)
