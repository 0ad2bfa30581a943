"""The counters of a search."""

import cython
from cython.cimports.libc.string import memcpy

FIELDS = (
    "conflicts",
    "decisions",
    "propagations",
    "restarts",
    "learned",
    "learned_literals",
    "deleted",
    "reductions",
    "compactions",
    "simplifications",
    "fixed",
    "eliminated",
    "mode_switches",
    "ticks",
    "simplify_ticks",
    "seconds",
)


class Stats:
    """What a solver has done since it was made.

    `ticks` estimates the memory accesses of the search, and `simplify_ticks` those of the
    preprocessors. Schedules count them in place of time, so that runs repeat exactly.
    """

    def __init__(self) -> None:
        self.__setstate__((0,) * len(FIELDS))

    def __setstate__(self, values: tuple[int, ...]) -> None:
        self.conflicts, self.decisions, self.propagations, self.restarts = values[:4]
        self.learned, self.learned_literals, self.deleted = values[4:7]
        self.reductions, self.compactions, self.simplifications = values[7:10]
        self.fixed, self.eliminated, self.mode_switches = values[10:13]
        self.ticks, self.simplify_ticks = values[13:15]
        self.seconds: float = values[15]

    def __reduce__(self) -> tuple[object, ...]:
        return Stats, (), tuple(self.as_dict().values())

    def as_dict(self) -> dict[str, float]:
        """Every counter by name."""
        return {name: getattr(self, name) for name in FIELDS}

    def __eq__(self, other: object) -> bool:
        """Equal work. The time that it took does not count."""
        if not isinstance(other, Stats):
            return NotImplemented
        return self.as_dict() | {"seconds": 0} == other.as_dict() | {"seconds": 0}

    def __repr__(self) -> str:
        counters = ", ".join([f"{name}={value}" for name, value in self.as_dict().items()])
        return f"Stats({counters})"

    def snapshot(self) -> "Stats":
        copy = cython.cast(Stats, Stats.__new__(Stats))
        first = cython.address(self.conflicts)
        last = cython.address(self.seconds)
        length = cython.cast(cython.p_char, last + 1) - cython.cast(cython.p_char, first)
        memcpy(cython.address(copy.conflicts), first, length)
        return copy
