"""The answer to one call."""

from array import array
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from satkit.kernel.stats import Stats
from satkit.kernel.status import Status
from satkit.support.errors import SatkitError

if TYPE_CHECKING:
    import typing_extensions

    M = typing_extensions.TypeVar("M", default=list[int])
else:
    M = TypeVar("M")

LONGEST_WORD = 40


class Result(Generic[M]):
    """The answer to one call: true if SAT, false if UNSAT. Asking that of UNKNOWN raises."""

    __slots__ = ("_model", "checker", "core", "profile", "proof", "stats", "status", "winner")

    status: Status
    """SAT, UNSAT, or UNKNOWN if a limit or an interrupt came first."""
    stats: Stats
    """The counters of the search."""
    core: list[Any] | None
    """If UNSAT: assumptions that cannot hold together. Empty if the clauses alone are UNSAT."""
    proof: bytes | None
    """If UNSAT and `proof=True` was given: the proof."""
    checker: str | None
    """If the proof was verified: by whom, "builtin" or "drat-trim"."""
    profile: list[dict[str, Any]] | None
    """With `profile=True`: the `plugin`, `hook`, `calls` and `seconds` of each hook called."""
    winner: dict[str, Any] | None
    """If a race gave the answer: the `job` that did, from 1, its `config`'s name and its `seed`."""

    def __init__(
        self, status: Status, stats: Stats, model: Any = None, core: list[int] | None = None
    ) -> None:
        self.status = status
        self.stats = stats
        self.core = core
        self.proof = self.checker = self.profile = self.winner = None
        self._model = model  # Compact until asked for: it may have millions of literals.

    @property
    def model(self) -> M | None:
        """If SAT: a list with one literal for each variable, in order, checked against the input.

        For a `satkit.logic.Formula` it is a `satkit.logic.Model`, from names to True or False.
        """
        if not isinstance(self._model, list | dict | None):
            self._model = self._model.tolist()
        return cast("M | None", self._model)

    def _replace(self, **changes: Any) -> "Result[Any]":
        twin: Result[Any] = Result(self.status, self.stats)
        for name in self.__slots__:
            setattr(twin, name, changes.pop(name, getattr(self, name)))
        assert not changes
        return twin

    def __bool__(self) -> bool:
        if self.status is Status.UNKNOWN:
            raise SatkitError("the result is unknown, so neither true nor false; test its status")
        return self.status is Status.SAT

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        fields = {name: getattr(self, name) for name in self.__slots__}
        if not isinstance(self._model, dict | None):
            fields["_model"] = array("i", cast("list[int]", self.model or ()))
        return None, fields

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        fields = "status", "model", "core", "stats", "proof"
        return all(getattr(self, name) == getattr(other, name) for name in fields)

    def __repr__(self) -> str:
        if isinstance(self.model, dict):
            return f"<Result SAT model={shorten(f'{k}={v}' for k, v in self.model.items())}>"
        if self.model is not None:
            return f"<Result SAT model={shorten(self._model)}>"
        if self.core:
            return f"<Result UNSAT core={shorten(self.core)}>"
        return f"<Result {self.status.name}>"


def shorten(items: Iterable[object]) -> str:
    """For a `repr`: the first dozen, each cut short."""
    words = [item if isinstance(item, str) else repr(item) for item in islice(items, 13)]
    words = [word[9:-1] if word.startswith("<Formula ") else word for word in words]
    words = [word if len(word) <= LONGEST_WORD else f"{word[:LONGEST_WORD]}..." for word in words]
    return f"[{', '.join(words[:12] + ['...'] * (len(words) > 12))}]"
