"""A resolved config: immutable, with every plugin found and every option filled in."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn, Self

from satkit.kernel.settings import SearchSettings
from satkit.support.errors import PluginError

MODE_HOOKS = ("decision", "phase", "restart", "deletion")
DEFAULT_SCHEDULE = "quadratic"
DEFAULT_SPLITTER = "lookahead"
# The lists of a config: for each key in TOML, the hook of its plugins and its Config attribute.
LISTS = {
    "learning": ("learning", "learning"),
    "preprocess": ("preprocessor", "preprocess"),
    "observer": ("observer", "observers"),
    "propagator": ("propagator", "propagators"),
}


class _Frozen:
    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; load it with overrides")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)


class Choice(_Frozen):
    """A plugin with a value for each of its options; that of a wrapped plugin is a Choice.

    Choices compare by identity: modes that hold the same Choice share one instance of the plugin.

    name:    the plugin's name in a config
    options: the value of each option, by its name
    """

    name: str
    options: Mapping[str, Any]
    _plugin: Any  # A class, or an instance that the user built.

    def __init__(self, name: str, plugin: object, options: Mapping[str, Any]) -> None:
        vars(self).update(name=name, _plugin=plugin, options=MappingProxyType(dict(options)))

    def create(self) -> Any:
        """A new instance of the plugin, or else the very instance that the config was given."""
        if self._is_instance:
            self._plugin._name = self.name
            return self._plugin
        cls = self._plugin
        settings = {
            name: value.create() if isinstance(value, Choice) else value
            for name, value in self.options.items()
        }
        try:
            plugin = cls.__new__(cls)
            plugin._settings = settings  # Before __init__, which may read the options.
            plugin.__init__()
        except SystemExit as error:  # Its code could pass for an answer.
            raise PluginError(
                f"the {cls.hook} plugin {self.name!r} called sys.exit({error.code!r}) in __init__()"
            ) from error
        except Exception as error:
            error.add_note(f"raised by the {cls.hook} plugin {self.name!r} in __init__()")
            raise
        plugin._name = self.name
        return plugin

    @property
    def _is_instance(self) -> bool:
        return not isinstance(self._plugin, type)

    @property
    def _class(self) -> Any:
        return type(self._plugin) if self._is_instance else self._plugin

    def _signature(self) -> tuple[object, ...]:
        plugin = id(self._plugin) if self._is_instance else self._plugin
        values = (v._signature() if isinstance(v, Choice) else v for v in self.options.values())
        return (self.name, plugin, *values)

    def __reduce__(self) -> tuple[Any, ...]:
        return Choice, (self.name, self._plugin, dict(self.options))

    def __repr__(self) -> str:
        return f"Choice({self.name!r}, {dict(self.options)})"


class Mode(NamedTuple):
    """Heuristics that search together. Modes take turns, with work in proportion to `share`.

    name:     its key under `[modes]`, or "" if the config has no modes
    share:    its part of the work, relative to the other modes
    decision: the plugin that picks the variable to branch on
    phase:    the plugin that chooses its value
    restart:  the plugin that says when to restart
    deletion: the plugin that deletes learned clauses
    """

    name: str
    share: float
    decision: Choice
    phase: Choice
    restart: Choice
    deletion: Choice


class ConfigValues(_Frozen):
    """What a `Config` holds, for the modules from which its `load` and `to_toml` are built."""

    seed: int
    modes: tuple[Mode, ...]
    preprocess: tuple[Choice, ...]
    observers: tuple[Choice, ...]
    propagators: tuple[Choice, ...]
    learning: tuple[Choice, ...]
    schedule: Choice
    splitter: Choice | None
    search: Mapping[str, Any]
    _derived: dict[Any, Any]  # What solvers have worked out from it.

    def __init__(
        self,
        seed: int,
        modes: Iterable[Mode],
        preprocess: Iterable[Choice],
        observers: Iterable[Choice],
        search: Mapping[str, Any],
        propagators: Iterable[Choice] = (),
        learning: Iterable[Choice] = (),
        schedule: Choice | None = None,
        splitter: Choice | None = None,
    ) -> None:
        """Without a schedule, loading derives it and `learning` from the shorthands in `search`."""
        learning, search = tuple(learning), dict(search)
        if schedule is not None:
            names = [choice.name for choice in learning]
            search.update(minimize="minimize" in names, shrink="shrink" in names)
            search["turn"] = schedule.options.get("turn", SearchSettings.turn.default)
        vars(self).update(
            seed=seed,
            modes=tuple(modes),
            preprocess=tuple(preprocess),
            observers=tuple(observers),
            propagators=tuple(propagators),
            learning=learning,
            schedule=schedule,
            splitter=splitter,
            search=MappingProxyType(search),
            _derived={},
        )

    def _replace(self, **changes: Any) -> Self:
        fields = {name: value for name, value in vars(self).items() if name != "_derived"}
        return type(self)(**fields | changes)

    @property
    def _listed(self) -> tuple[Choice, ...]:
        singles = filter(None, [self.schedule, self.splitter])
        return (*self.learning, *singles, *self.preprocess, *self.observers, *self.propagators)

    def _signature(self) -> tuple[object, ...]:
        held = [getattr(mode, hook) for mode in self.modes for hook in MODE_HOOKS]
        return (
            self.seed,
            tuple((mode.name, mode.share) for mode in self.modes),
            tuple(map(held.index, held)),  # Which plugins the modes share.
            tuple(choice._signature() for choice in (*held, *self._listed)),
            tuple(self.search.items()),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ConfigValues) and self._signature() == other._signature()

    def __hash__(self) -> int:
        return hash(self._signature())

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self.seed, self.modes, self.preprocess, self.observers, dict(self.search)
        return type(self), (*parts, self.propagators, self.learning, self.schedule, self.splitter)

    def __repr__(self) -> str:
        modes = (
            f"{mode.name}({', '.join(getattr(mode, hook).name for hook in MODE_HOOKS)})"
            for mode in self.modes
        )
        others = (choice.name for choice in self._listed)
        return f"<Config seed={self.seed} {' '.join([*modes, *others])}>"
