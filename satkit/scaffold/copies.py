"""Copies a built-in plugin's source and header, under a new name."""

import os
import sys
from pathlib import Path

from satkit.registry import Offer
from satkit.scaffold.package import check_name
from satkit.support.errors import OutputError

REGISTRATION = """

@satkit.hookimpl
def satkit_{hook}() -> dict[str, type]:
    return {{"{name}": {cls}}}
"""


def copy_built_in(offer: Offer, name: str) -> list[Path]:
    """Write NAME.py and any header NAME.pxd, which must be new, and give them."""
    check_name(name, offer.hook)
    cls = offer.load()
    binary = Path(str(sys.modules[cls.__module__].__file__))
    stem, ours = binary.name.partition(".")[0], name.replace("-", "_")
    texts = {
        Path(f"{ours}{suffix}"): binary.with_name(stem + suffix).read_text(encoding="utf-8")
        for suffix in (".py", ".pxd")
        if binary.with_name(stem + suffix).exists()
    }
    texts[Path(f"{ours}.py")] += REGISTRATION.format(hook=offer.hook, name=name, cls=cls.__name__)
    for path in filter(os.path.lexists, texts):
        raise OutputError(f"{path} exists already; choose another name, or remove it")
    for path, text in texts.items():
        path.write_text(text, encoding="utf-8")
    return list(texts)
