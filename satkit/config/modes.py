"""Apply one layer's heuristics, at the top level and under `modes`, to the inherited modes."""

import re
from collections.abc import Mapping
from typing import Any

from satkit.config.choosing import split_table, switch_plugin, with_options
from satkit.config.model import MODE_HOOKS, Choice, Mode
from satkit.config.place import Place
from satkit.support.errors import ConfigError
from satkit.support.options import Option, check_value, show_value
from satkit.support.spelling import suggest

SHARE = Option(1.0, "the mode's part of the work, relative to the other modes", low=1e-6, high=1e6)

Tables = dict[str, Mapping[str, Any]]


def apply_modes(inherited: tuple[Mode, ...], layer: Mapping[str, Any], place: Place) -> list[Mode]:
    if inherited and not any(key in layer for key in ("modes", *MODE_HOOKS)):
        return list(inherited)
    by_name = {mode.name: mode for mode in inherited}
    tables = _mode_tables(list(by_name), layer.get("modes", {}), place.at("modes"))
    columns = []
    for hook in MODE_HOOKS:
        before = {mode.name: getattr(mode, hook) for mode in inherited}
        columns.append(_apply_hook(hook, _starting_choices(before, tables), layer, tables, place))
    modes = []
    for name, table in tables.items():
        share = table.get("share", by_name[name].share if name in by_name else SHARE.default)
        share = check_value(SHARE, share, str(place.at(f"modes.{name}.share")))
        modes.append(Mode(name, share, *(column[name] for column in columns)))
    return modes


def _mode_tables(inherited: list[str], value: object, place: Place) -> Tables:
    """The modes that remain, in order, each with what the layer says about it."""
    named = [name for name in inherited if name]
    if isinstance(value, list | tuple):
        for name in value:
            if name not in named:
                raise place.error(f"unknown mode {show_value(name)}; {suggest(name, named)}")
        return {name: {} for name in value} or {"": {}}
    if not isinstance(value, Mapping):
        raise ConfigError(
            f"{place} must be a table of modes or a list of those to keep, not {show_value(value)}"
        )
    tables: Tables = {name: {} for name in named}
    for name, table in value.items():
        if table is False:
            if name not in named:
                raise place.unknown("mode", name, named)
            del tables[name]
            continue
        tables[name] = place.at(name).table(table)
        if name not in named:
            _check_new_mode(name, table, [other for other in named if other not in value], place)
        for key in table:
            if key not in ("share", *MODE_HOOKS):
                raise place.at(name).unknown("key of a mode", key, ("share", *MODE_HOOKS))
    return tables or {"": {}}


def _check_new_mode(name: Any, table: Mapping[str, Any], others: list[str], place: Place) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[\w-]+", name):
        raise place.error(f"{name!r} is no name for a mode; use letters, digits, - and _")
    if name in MODE_HOOKS:
        raise place.at(name).error(f"the mode's name is missing, as in modes.stable.{name}")
    if others and "share" not in table:
        import difflib

        for meant in difflib.get_close_matches(name.lower(), others, n=1, cutoff=0.8):
            raise place.at(name).error(
                f"unknown mode; did you mean {meant!r}? (to add a mode, give its share)"
            )


def _starting_choices(before: dict[str, Choice], tables: Tables) -> dict[str, Choice | None]:
    """A new mode starts like the first inherited one, and shares what all of those share."""
    first = next(iter(before.values()), None)
    shared = all(choice is first for choice in before.values())
    choices: dict[str, Choice | None] = {}
    for name in tables:
        if name in before or first is None or shared:
            choices[name] = before.get(name, first)
        else:
            choices[name] = Choice(first.name, first._plugin, first.options)
    return choices


def _apply_hook(
    hook: str,
    starts: dict[str, Choice | None],
    layer: Mapping[str, Any],
    tables: Tables,
    place: Place,
) -> dict[str, Choice]:
    top = place.at(hook)
    plugin, general = split_table(layer.get(hook, {}), top)
    chosen = None
    if plugin is not None:
        chosen = switch_plugin(hook, _common(starts), plugin, top)
        with_options(chosen, general, top)  # Its options must be its own, whatever the modes use.
        starts = dict.fromkeys(starts, chosen)

    choices: dict[str, Choice] = {}
    updated: dict[Choice, Choice] = {}  # Modes that shared a Choice go on sharing one.
    used: set[str] = set()
    for mode, choice in starts.items():
        here = place.at(f"modes.{mode}.{hook}")
        own_plugin, own = split_table(tables[mode].get(hook, {}), here)
        if own_plugin is not None:
            choice = switch_plugin(hook, choice, own_plugin, here)
        if choice is None:
            lacking = here if mode else top
            raise lacking.error(f"no {hook} plugin is named, and there is none to inherit")
        applies = chosen is None or chosen._plugin is choice._plugin
        taken = {key: value for key, value in general.items() if applies and key in choice.options}
        used.update(key for key in taken if key not in own or isinstance(own[key], Mapping))
        if choice not in updated:
            updated[choice] = with_options(choice, taken, top)
        choices[mode] = with_options(updated[choice], own, here)

    if chosen is not None and all(c._plugin is not chosen._plugin for c in choices.values()):
        raise top.error(f"{chosen.name} would have no effect: every mode names another plugin")
    for key in general:
        if key not in used:
            raise _unused_option(key, list(choices.values()), top)
    return _one_choice_per_instance(choices)


def _common(choices: dict[str, Choice | None]) -> Choice | None:
    """What every mode uses, if they agree on the plugin and its options."""
    signatures = {choice and choice._signature() for choice in choices.values()}
    return next(iter(choices.values())) if len(signatures) == 1 else None


def _unused_option(key: str, choices: list[Choice], place: Place) -> ConfigError:
    known = {name for choice in choices for name in choice.options}
    if key in known:
        return place.at(key).error("this would have no effect: every mode sets its own")
    plugins = " or ".join(dict.fromkeys(choice.name for choice in choices))
    return place.unknown(f"option of {plugins}", key, known)


def _one_choice_per_instance(choices: dict[str, Choice]) -> dict[str, Choice]:
    first: dict[int, Choice] = {}
    return {
        mode: first.setdefault(id(choice._plugin), choice) if choice._is_instance else choice
        for mode, choice in choices.items()
    }
