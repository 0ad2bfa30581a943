"""What a tuning has found so far, kept in a file beside its output so that it can resume."""

import contextlib
import math
import tomllib
from typing import Any

from satkit.config import load_config
from satkit.lab.results import Format, Record, ResultsFile
from satkit.lab.tune.space import Point
from satkit.support.errors import InputError

TRIALS = Format("satkit-trial", 1, {"point", "drawn", "costs", "ratio", "best"}, "tune")


class History:
    """Its first line is the trial of the start. That also holds what all must have in common."""

    def __init__(self, file: ResultsFile, setup: dict[str, Any]) -> None:
        self.file, self.setup = file, setup
        self.trials = list(file.records)
        for number, trial in enumerate(self.trials, 1):
            if not is_sound(trial, self.trials[0]):
                raise InputError(f"{file.path}: trial {number} is damaged; remove its line")
        for key, value in setup.items() if self.trials else ():
            if value is not None and not agrees(key, self.trials[0]["setup"].get(key), value):
                raise InputError(
                    f"{file.path} is from a tuning whose {key.replace('_', ' ')} differed; "
                    "choose another -o"
                )

    @property
    def best(self) -> Record:
        return next(trial for trial in reversed(self.trials) if trial["best"])

    def begin(self, time_limit: float, costs: dict[str, float]) -> None:
        """The costs are by the instances' hashes, in the order in which every trial takes them."""
        setup = self.setup | {"time_limit": time_limit}
        self.add({}, [], [*costs.values()], 1.0, True, setup=setup, training=[*costs])

    def add(
        self,
        point: Point,
        drawn: list[str],
        costs: list[float],
        ratio: float,
        best: bool,
        **more: Any,
    ) -> None:
        trial = {"point": point, "drawn": drawn, "costs": costs, "ratio": ratio, "best": best}
        self.file.append(trial | more)
        self.trials.append(trial | more)


def agrees(key: str, stored: Any, value: Any) -> bool:
    if key == "config" and isinstance(stored, str):  # A later release may have more options.
        with contextlib.suppress(ValueError):
            stored = load_config(tomllib.loads(stored)).to_toml()
    return stored == value


def is_sound(trial: Record, first: Record) -> bool:
    try:
        numbers = [trial["ratio"], first["setup"]["time_limit"], *trial["costs"]]
        return (
            isinstance(trial["point"], dict)
            and isinstance(trial["drawn"], list)
            and all(0 < number < math.inf for number in numbers)
            and set(first["training"]) <= set(first["setup"]["instances"])
            and first["best"]
            and (not trial["best"] or len(trial["costs"]) == len(first["training"]) > 0)
        )
    except (KeyError, TypeError):
        return False
