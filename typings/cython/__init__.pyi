"""What mypy needs to know of Cython's pure Python mode."""

from contextlib import AbstractContextManager
from typing import Any

compiled: bool
gil: AbstractContextManager[None]
nogil: AbstractContextManager[None]

def __getattr__(name: str) -> Any: ...
