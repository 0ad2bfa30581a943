"""Options: one declaration gives a setting its type, default, range and help."""

import functools
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, Self, TypeVar, overload

from satkit.support.errors import ConfigError
from satkit.support.spelling import suggest

T = TypeVar("T")

# Values end up in C variables, and TOML promises no more either.
_LARGEST_INTEGER = 2**63 - 1
_KINDS = {
    bool: "true or false",
    int: "an integer",
    float: "a number",
    str: "a string",
    tuple: "a list of integers",
}

_build_plugin: Callable[[str, object, str], object] | None = None


class Option(Generic[T]):
    """A setting of a plugin, declared in its class body and read as an attribute.

        decay = satkit.Option(0.95, "how fast old bumps fade", low=0.5, high=1.0)

    The default gives the type: bool, int, float, str, or a tuple for a list of integers.
    `low` and `high` are inclusive; a float must be finite unless `high` or the default is not.
    `choices` lists the values of a string, or the words that may stand in for a number.
    `log` tells a tuner to search on a logarithmic scale. With `hook`, the option holds another
    plugin of that hook: the default is its name, and the attribute is the built instance.
    """

    @overload
    def __init__(self: "Option[Any]", default: object, help: str, *, hook: str) -> None: ...

    @overload
    def __init__(
        self: "Option[tuple[int, ...]]",
        default: tuple[int, ...],
        help: str,
        *,
        low: int | None = None,
        high: int | None = None,
    ) -> None: ...

    @overload
    def __init__(
        self,
        default: T,
        help: str,
        *,
        low: float | None = None,
        high: float | None = None,
        log: bool = False,
    ) -> None: ...

    @overload
    def __init__(
        self: "Option[T | str]",
        default: T,
        help: str,
        *,
        choices: Iterable[str],
        low: float | None = None,
        high: float | None = None,
        log: bool = False,
    ) -> None: ...

    def __init__(
        self,
        default: Any,
        help: str,
        *,
        low: float | None = None,
        high: float | None = None,
        choices: Iterable[str] = (),
        log: bool = False,
        hook: str | None = None,
    ) -> None:
        self.default: Any = tuple(default) if isinstance(default, list) else default
        self.help = help
        self.low = low
        self.high = high
        self.choices = (choices,) if isinstance(choices, str) else tuple(choices)
        self.log = log
        self.hook = hook
        self._name = ""
        if hook is None:
            if type(self.default) not in _KINDS:
                raise TypeError(
                    "the default of an Option is a bool, int, float, str or tuple of integers, "
                    f"not {default!r}"
                )
            check_value(self, self.default, "the default of an Option")

    def __set_name__(self, owner: type, name: str) -> None:
        if self._name not in ("", name):
            raise TypeError(f"{owner.__name__}.{name} and {self._name} need an Option each")
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type | None = None) -> T: ...

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self
        try:
            return instance._settings[self._name]
        except (AttributeError, KeyError, TypeError):
            name, settings = self._name_in(type(instance)), _settings_of(instance)
        if self.hook is not None and name not in settings:
            apply_settings(instance, {name: self.default})
        return settings.get(name, self.default)

    def __set__(self, instance: object, value: T) -> None:
        name = self._name_in(type(instance))
        apply_settings(instance, {name: value})
        if assigned := getattr(instance, "_option_assigned", None):
            assigned(name, self.hook is not None)

    def __repr__(self) -> str:
        return f"Option({self.default!r}, {self.help!r})"

    def _name_in(self, owner: type) -> str:
        if not self._name:
            declared_options(owner)
        return self._name


def declared_options(cls: type) -> dict[str, Option[Any]]:
    """The options of a class by name, inherited ones first."""
    options: dict[str, Option[Any]] = {}
    for base in reversed(cls.__mro__[:-1]):
        for name, member in vars(base).items():
            if isinstance(member, Option):
                member.__set_name__(base, name)  # Python does not call it for a compiled class.
                options[name] = member
            elif name in options:
                del options[name]  # Hidden by a plain attribute, it would be set in vain.
    return options


def apply_settings(plugin: object, values: Mapping[str, Any]) -> None:
    """Check the values against the plugin's options and store them. Others keep theirs."""
    settings = _settings_of(plugin)
    if not values:
        return
    owner = type(plugin).__name__
    options = declared_options(type(plugin))
    checked = {}
    for name, value in values.items():
        if name not in options:
            raise ConfigError(f"{owner} has no option {name!r}; {suggest(name, options)}")
        option = options[name]
        if option.hook is None:
            checked[name] = check_value(option, value, f"{owner}.{name}")
        else:
            checked[name] = _wrapped_instance(option.hook, value, f"{owner}.{name}")
    settings.update(checked)


def wrapped_plugins(plugin: object) -> list[Any]:
    """The plugins that this one holds in its options."""
    cls: type = type(plugin)
    return [getattr(plugin, name) for name in wrapping_options(cls)]


def with_wrapped(plugins: list[Any]) -> list[Any]:
    """These plugins, each once and after those that it holds, however deep."""
    found: dict[int, Any] = {}
    for plugin in plugins:
        if wrapping_options(plugin.__class__):
            found.update((id(inner), inner) for inner in with_wrapped(wrapped_plugins(plugin)))
        found[id(plugin)] = plugin
    return list(found.values())


@functools.lru_cache(maxsize=256)
def wrapping_options(cls: type) -> list[str]:
    return [name for name, option in declared_options(cls).items() if option.hook]


def check_value(option: Option[Any], value: object, place: str) -> Any:
    """The value in the option's own type, or a ConfigError that says what is allowed."""
    converted = _convert(option, value)
    if converted is None:
        raise ConfigError(f"{place} must be {describe_allowed(option)}, not {show_value(value)}")
    return converted


def describe_allowed(option: Option[Any]) -> str:
    """The values that an option takes, as in `a number from 0.5 to 1.0`."""
    if option.hook is not None:
        return f"a {option.hook} plugin"
    words = [f'"{word}"' for word in option.choices]
    if isinstance(option.default, str) and words and not _is_bounded(option):
        return f"one of {', '.join(words)}"
    text = _KINDS[_kind(option)]
    if option.low is not None and option.high is not None:
        text += f" from {option.low} to {option.high}"
    elif option.low is not None:
        text += f" of at least {option.low}"
    elif option.high is not None:
        text += f" of at most {option.high}"
    return ", or ".join([text, *words])


def show_value(value: object) -> str:
    """A refused value, short enough for a one-line message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, int) and abs(value) > _LARGEST_INTEGER:
        return "an integer beyond 64 bits"
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _is_bounded(option: Option[Any]) -> bool:
    return option.low is not None or option.high is not None


def _kind(option: Option[Any]) -> type:
    if isinstance(option.default, str) and _is_bounded(option):
        # A number whose default is one of its words takes its type from its bounds.
        return type(option.high if option.low is None else option.low)
    return type(option.default)


def _convert(option: Option[Any], value: Any) -> Any:
    """The value in the option's own type, or None if it is not allowed."""
    kind = _kind(option)
    if isinstance(value, str):
        allowed = value in option.choices if option.choices else kind is str
        return value if allowed else None
    if kind is bool:
        return value if isinstance(value, bool) else None
    if kind is tuple:
        if isinstance(value, Mapping | bytes) or not isinstance(value, Iterable):
            return None
        items = tuple(_number(option, int, item) for item in value)
        return None if None in items else items
    return None if kind is str else _number(option, kind, value)


def _number(option: Option[Any], kind: type, value: Any) -> float | None:
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        return None
    try:
        number = operator.index(value) if kind is int else float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    if kind is int and abs(number) > _LARGEST_INTEGER:
        return None
    if not math.isfinite(number) and number not in (option.default, option.low, option.high):
        return None
    low = -math.inf if option.low is None else option.low
    high = math.inf if option.high is None else option.high
    return number if low <= number <= high else None


def _settings_of(plugin: Any) -> dict[str, Any]:
    if getattr(plugin, "_settings", None) is None:
        plugin._settings = {}
    return plugin._settings


def build_wrapped_plugins_by(builder: Callable[[str, object, str], object]) -> None:
    """Say how a name, class or table becomes a plugin, given its hook and the place for errors.

    A wrapper that is built by hand needs this, and only `config`, far above, knows the names.
    """
    global _build_plugin
    _build_plugin = builder


def _wrapped_instance(hook: str, value: object, place: str) -> object:
    if not isinstance(value, type) and getattr(value, "hook", None) == hook:
        return value
    assert _build_plugin is not None, "importing satkit sets it"
    return _build_plugin(hook, value, place)
