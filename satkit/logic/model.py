"""The values of a formula's names."""

from typing import Any

from satkit.logic.nodes import Node, values_of, walk
from satkit.solver.result import shorten


class Model(dict[Any, bool]):
    """A dict from each name to True or False. `model[a]` also takes a variable, or any formula."""

    def __missing__(self, key: object) -> bool:
        if not isinstance(key, Node):
            raise KeyError(key)
        if key._kind == "var":
            return self[key._parameter]
        return values_of(walk(key), self)[id(key)]

    def __contains__(self, key: object) -> bool:
        is_variable = isinstance(key, Node) and key._kind == "var"
        return super().__contains__(key._parameter if is_variable else key)  # type: ignore[attr-defined]

    def get(self, key: Any, default: Any = None) -> Any:
        """As for any dict, with a name or a variable."""
        return self[key] if key in self else default  # noqa: SIM401

    def __str__(self) -> str:
        return dict.__repr__(self)

    def __repr__(self) -> str:
        return "{" + shorten(f"{name!r:.30}: {value}" for name, value in self.items())[1:-1] + "}"
