"""What mypy needs to know of Cython's pure Python mode."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar

_F = TypeVar("_F")

compiled: bool
gil: AbstractContextManager[None]
nogil: AbstractContextManager[None]

def cclass(cls: _F) -> _F: ...
def no_gc(cls: _F) -> _F: ...
def locals(**types: Any) -> Callable[[_F], _F]: ...
def __getattr__(name: str) -> Any: ...
