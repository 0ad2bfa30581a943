"""What a file or an override does to the config that it extends."""

import itertools

import pytest

from satkit.config import load_config


def chosen(config, hook):
    choices = (getattr(mode, hook) for mode in config.modes)
    return [(choice.name, *choice.options.values()) for choice in choices]


def names(items):
    return [item.name for item in items]


def test_a_config_without_modes_has_one_unnamed(single):
    assert [(mode.name, mode.share) for mode in single.modes] == [("", 1.0)]


def test_the_same_plugin_keeps_its_options_and_another_drops_them(single):
    assert chosen(load_config(single, ["restart.name=steady"]), "restart") == [("steady", 7)]
    assert chosen(load_config(single, ["restart.name=growing"]), "restart") == [("growing", 50)]


def test_modes_share_what_they_use_unchanged(dual):
    focused, stable = dual.modes
    assert [(mode.name, mode.share) for mode in dual.modes] == [("focused", 1.0), ("stable", 2.0)]
    assert chosen(dual, "decision") == [("queue", 8), ("fading", 0.8)]
    assert focused.phase is stable.phase
    focused, stable = load_config(dual, ["phase.positive=true"]).modes
    assert focused.phase is stable.phase
    assert focused.phase.options == {"positive": True}


def test_a_mode_that_names_the_shared_plugin_gets_its_own(dual):
    focused, stable = load_config(dual, ["modes.stable.phase=sign"]).modes
    assert focused.phase is not stable.phase


def test_a_top_level_plugin_replaces_that_of_every_mode(dual):
    config = load_config({"extends": dual, "restart": "steady"})
    assert chosen(config, "restart") == [("steady", 100)] * 2
    assert config.modes[0].restart is config.modes[1].restart


def test_a_top_level_option_reaches_every_plugin_that_has_it(dual):
    config = load_config(dual, ["decision.decay=0.9", "restart.interval=3"])
    assert chosen(config, "decision") == [("queue", 8), ("fading", 0.9)]
    assert chosen(config, "restart") == [("steady", 3), ("growing", 3)]


def test_options_beside_a_name_stay_with_that_plugin(dual):
    layer = {
        "restart": {"name": "steady", "interval": 3},
        "modes": {"stable": {"restart": "growing"}},
    }
    config = load_config({"extends": dual, **layer})
    assert chosen(config, "restart") == [("steady", 3), ("growing", 50)]


def test_the_order_of_overrides_does_not_matter(dual):
    overrides = ["restart=growing", "restart.interval=9", "modes.stable.restart.interval=512"]
    for order in itertools.permutations(overrides):
        assert chosen(load_config(dual, order), "restart") == [("growing", 9), ("growing", 512)]


def test_the_last_override_of_a_key_wins(single):
    assert load_config(single, ["seed=1", "seed = 2"]).seed == 2


@pytest.mark.parametrize(
    ("overrides", "modes", "decisions"),
    [
        (["modes=[]"], [""], ["queue"]),
        (["modes=[stable]"], ["stable"], ["fading"]),
        (['modes=["stable", "focused"]'], ["stable", "focused"], ["fading", "queue"]),
        (["modes.focused=false"], ["stable"], ["fading"]),
        (["modes.focused=false", "modes.stable=false"], [""], ["queue"]),
        (
            ["modes=[]", "modes.a.share=1", "modes.b.decision=fading"],
            ["a", "b"],
            ["queue", "fading"],
        ),
        (["modes.third.share=3"], ["focused", "stable", "third"], ["queue", "fading", "queue"]),
    ],
)
def test_dropping_and_adding_modes(dual, overrides, modes, decisions):
    config = load_config(dual, overrides)
    assert names(config.modes) == modes
    assert names(mode.decision for mode in config.modes) == decisions


@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        (["preprocess=[]"], []),
        (["preprocess=polish"], ["polish"]),
        (["preprocess=[polish, trim]"], ["polish", "trim"]),
        (["preprocess+=trim"], ["trim", "polish", "trim"]),
        (["preprocess=[polish, ...]"], ["polish", "trim", "polish"]),
        (['preprocess=[{name="..."}, {name="trim"}]'], ["trim", "polish", "trim"]),
        (["preprocess.trim=false"], ["polish"]),
        (["preprocess.trim=false", "preprocess+=trim"], ["polish", "trim"]),
    ],
)
def test_lists_are_replaced_extended_or_edited(single, overrides, expected):
    assert names(load_config(single, overrides).preprocess) == expected


def test_an_entry_of_a_list_is_set_by_name(single):
    config = load_config(single, ["preprocess.trim.bound=none", "preprocess.trim.effort=0.25"])
    trim, polish = config.preprocess
    assert (trim.options["bound"], trim.options["effort"]) == ("none", 0.25)
    assert polish is single.preprocess[1]


@pytest.mark.parametrize(
    ("text", "path"), [("a b=c.jsonl", "a b=c.jsonl"), ('"12"', "12"), ("", ""), ("1\nx=2",) * 2]
)
def test_override_text_needs_no_quotes(single, text, path):
    config = load_config(single, ["observer+=diary", f"observer.diary.path={text}"])
    assert config.observers[0].options["path"] == path


def test_override_numbers_and_booleans_as_people_type_them(single):
    config = load_config(single, ["decision.decay=.75", "seed=007", "phase.positive=True"])
    assert (config.seed, chosen(config, "decision")) == (7, [("fading", 0.75)])
    assert chosen(config, "phase") == [("sign", True)]


def test_search_options_are_inherited_and_set(single):
    name, value = next(item for item in single.search.items() if isinstance(item[1], bool))
    config = load_config(single, [f"search.{name}={not value}"])
    assert load_config(config, ["seed=1"]).search == {**single.search, name: not value}
