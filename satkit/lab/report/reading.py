"""Reads results files, and refuses a record that lacks what the report takes from it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from satkit.formats.compression import open_input
from satkit.formats.text import decode_text
from satkit.lab.results import Record, parse_results
from satkit.lab.summary import OUTCOMES
from satkit.support.errors import InputError
from satkit.support.options import show_value

FEATURES = {
    "variables": "variables",
    "clauses": "clauses",
    "density": "density",
    "mean_clause_length": "mean clause length",
    "positive_variables": "positive variables",
    "negative_variables": "negative variables",
}


def is_text(value: Any) -> bool:
    return isinstance(value, str)


def is_amount(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < 1e30 and math.isfinite(value)


FIELDS: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys(["solver.name", "solver.id"], is_text),
    **dict.fromkeys(["instance.name", "instance.sha256", "instance.family"], is_text),
    **dict.fromkeys([f"instance.features.{name}" for name in FEATURES], is_amount),
    "instance.expected": lambda value: value in (None, "SAT", "UNSAT"),
    "seed": lambda value: value is None or type(value) is int,
    "limits.time": lambda value: is_amount(value) and value > 0,
    "outcome": lambda value: value in OUTCOMES,
    "cpu_time": is_amount,
}


def read_records(paths: Sequence[str]) -> tuple[list[Record], list[str]]:
    """The records of all files in their order, and remarks on what could not be used."""
    records, remarks = [], []
    for path in paths:
        with open_input(path) as stream:
            name = stream.name
            data = decode_text(b"".join(stream), name).encode()
        found, length = parse_results(data, name)
        if not found:
            raise InputError(f"{name}: it holds no result; `satkit bench -o FILE` writes them")
        if length < len(data):
            remarks.append(f"The last line of {name} was cut short, and is left out.")
        numbers = (number for number, line in enumerate(data.split(b"\n"), 1) if line.strip())
        for record, number in zip(found, numbers, strict=False):
            check_record(record, f"{name}:{number}")
        records += found
    return records, remarks


def check_record(record: Record, place: str) -> None:
    for path, is_valid in FIELDS.items():
        value: Any = record
        for key in path.split("."):
            if not isinstance(value, dict) or key not in value:
                raise InputError(f"{place}: the result lacks {path!r}")
            value = value[key]
        if not is_valid(value):
            raise InputError(f"{place}: {path} cannot be {show_value(value)}")
