"""The entry points of the group `satkit`.

They are read from the installed metadata directly, because importing importlib.metadata takes
longer than all the rest of a run on a small formula.
"""

import importlib
import os
import sys
from collections.abc import Iterator

BUILTIN = "builtin"


def installed_entry_points() -> dict[str, str]:
    """For each target (`module` or `module:object`), the distribution that declares it."""
    origins = {"satkit.plugins": BUILTIN}
    seen = set()
    for location in sys.path:
        for name, text in _distributions(location):
            name = name.lower().replace("_", "-").replace(".", "-")
            if name not in seen:  # As with imports, the first on the path hides the others.
                seen.add(name)
                for target in _targets(text):
                    origins.setdefault(target, name)
    return origins


def import_target(target: str) -> object:
    module, _, attributes = target.partition(":")
    found: object = importlib.import_module(module)
    for attribute in filter(None, attributes.split(".")):
        found = getattr(found, attribute)
    return found


def _distributions(location: str) -> Iterator[tuple[str, str]]:
    """The name and the entry_points.txt of each distribution in a folder or a zip file."""
    try:
        children = sorted(os.listdir(location or "."))
    except NotADirectoryError:
        from importlib.metadata import distributions

        for zipped in distributions(path=[location]):
            yield zipped.name or location, zipped.read_text("entry_points.txt") or ""
        return
    except OSError:
        return
    for child in children:
        if child.endswith((".dist-info", ".egg-info")):
            name = child.rpartition(".")[0].partition("-")[0]
            yield name, _read(os.path.join(location, child, "entry_points.txt"))


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return file.read().decode(errors="replace")
    except OSError:
        return ""


def _targets(text: str) -> Iterator[str]:
    in_group = False
    for line in map(str.strip, text.splitlines()):
        if line.startswith("["):
            in_group = line == "[satkit]"
        elif in_group and "=" in line and not line.startswith(("#", ";")):
            target_without_extras = line.partition("=")[2].partition("[")[0]
            yield target_without_extras.replace(" ", "")
