"""Registers the plugin with satkit."""

import satkit

from .lrb import Lrb


@satkit.hookimpl
def satkit_decision() -> dict[str, type[satkit.Decision]]:
    return {"lrb": Lrb}
