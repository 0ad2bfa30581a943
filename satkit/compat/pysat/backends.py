"""PySAT has a class for each back end. Here they differ only in the name that they pass on."""

from typing import Any

from satkit.compat.pysat.solver import Solver


class Backend(Solver):
    """A `Solver` that takes the arguments of PySAT's classes for one back end."""

    _NAME = "minisat22"

    def __init__(
        self,
        bootstrap_with: Any = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        native_card: bool = False,
        sync_with: Any = None,
        **options: Any,
    ) -> None:
        options |= {"with_proof": with_proof, "native_card": native_card, "sync_with": sync_with}
        Solver.__init__(self, self._NAME, bootstrap_with, use_timer, **options)

    def new(self, bootstrap_with: Any = None, use_timer: bool = False, **kwargs: Any) -> None:  # type: ignore[override]
        """Start again after `delete`."""
        self._start(self._NAME, bootstrap_with, use_timer, kwargs)


class Cadical103(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "cadical103"


class Cadical153(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "cadical153"


class Cadical195(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "cadical195"


class Cadical300(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "cadical300"


class CryptoMinisat(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "cryptominisat5"


class Ergo(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "ergo"


class Gluecard3(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "gluecard30"


class Gluecard4(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "gluecard41"


class Glucose3(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "glucose30"


class Glucose4(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "glucose41"


class Glucose42(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "glucose421"


class Kissat404(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "kissat404"


class Lingeling(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "lingeling"


class MapleChrono(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "maplechrono"


class MapleCM(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "maplecm"


class Maplesat(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "maplesat"


class Mergesat3(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "mergesat30"


class Minicard(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "minicard"


class Minisat22(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "minisat22"


class MinisatEP(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "minisatep"


class MinisatGH(Backend):
    """`Solver`, under the name of that back end."""

    _NAME = "minisat-gh"
