"""The one list of the modules that may export public names."""

import re
from importlib import import_module
from types import ModuleType
from typing import Any

from satkit import Option

MODULES = [
    "satkit",
    "satkit.plugins",
    "satkit.structure",
    "satkit.toolkit",
    "satkit.logic",
    "satkit.proofs",
    "satkit.lab",
    "satkit.explain",
    "satkit.testing",
    "satkit.compiling",
    "satkit.compat.pysat",
]


def public_modules() -> list[ModuleType]:
    """Those of the list that export something. Their `__all__` is what is public."""
    return [module for module in map(import_module, MODULES) if getattr(module, "__all__", ())]


def exported() -> dict[str, Any]:
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in public_modules()
        for name in module.__all__
    }


def is_public(cls: type, member: str) -> bool:
    """A built-in shows all its fields, but only those that its docstring names are public."""
    if member.startswith("_") or not cls.__module__.startswith("satkit.plugins."):
        return not member.startswith("_")
    thing = vars(cls).get(member)
    if isinstance(thing, Option):
        return True
    if callable(thing):
        return bool((thing.__doc__ or "").partition("\n\n")[2])  # It begins with the signature.
    return bool(re.search(rf"^ *(\w+, )*{member}(, \w+)*:", cls.__doc__ or "", re.MULTILINE))
