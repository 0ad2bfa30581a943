"""The pluggy hooks through which a module offers its plugins.

    @satkit.hookimpl
    def satkit_decision():
        return {"highest": Highest}

Each hook is called once, when the module is loaded, and never during a search. It returns a
mapping from the names that configs use to classes. Only the names that a config asks for are
looked up, so a mapping may put off its imports until then.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from satkit.kernel.external.propagator import Propagator
    from satkit.kernel.hooks.base import (
        Decision,
        Deletion,
        Learning,
        Observer,
        Phase,
        Preprocessor,
        Restart,
        Schedule,
        Splitter,
    )

__all__ = ["hookimpl"]

hookspec = pluggy.HookspecMarker("satkit")
hookimpl = pluggy.HookimplMarker("satkit")


@hookspec
def satkit_decision() -> Mapping[str, type[Decision]]:
    """Offer plugins that pick the variable to branch on, for `[decision]`."""
    raise NotImplementedError


@hookspec
def satkit_phase() -> Mapping[str, type[Phase]]:
    """Offer plugins that choose the value to branch on, for `[phase]`."""
    raise NotImplementedError


@hookspec
def satkit_restart() -> Mapping[str, type[Restart]]:
    """Offer plugins that say when the search starts over, for `[restart]`."""
    raise NotImplementedError


@hookspec
def satkit_deletion() -> Mapping[str, type[Deletion]]:
    """Offer plugins that say when learned clauses go, and which, for `[deletion]`."""
    raise NotImplementedError


@hookspec
def satkit_learning() -> Mapping[str, type[Learning]]:
    """Offer plugins that refine learned clauses or choose the backtrack, for `[[learning]]`."""
    raise NotImplementedError


@hookspec
def satkit_schedule() -> Mapping[str, type[Schedule]]:
    """Offer plugins that say when the mode changes, and to which, for `[schedule]`."""
    raise NotImplementedError


@hookspec
def satkit_preprocessor() -> Mapping[str, type[Preprocessor]]:
    """Offer plugins that simplify the formula, for `[[preprocess]]`."""
    raise NotImplementedError


@hookspec
def satkit_observer() -> Mapping[str, type[Observer]]:
    """Offer plugins that watch the search without steering it, for `[[observer]]`."""
    raise NotImplementedError


@hookspec
def satkit_propagator() -> Mapping[str, type[Propagator]]:
    """Offer constraints that are kept as code, for `[[propagator]]`."""
    raise NotImplementedError


@hookspec
def satkit_splitter() -> Mapping[str, type[Splitter]]:
    """Offer plugins that choose where cube and conquer splits, for `[splitter]`."""
    raise NotImplementedError


HOOKS = tuple(name.removeprefix("satkit_") for name in globals() if name.startswith("satkit_"))
