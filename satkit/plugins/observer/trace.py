"""Trace: every step of the search, as one JSON object a line.

A search repeats exactly, so the first line on which two traces differ is where two heuristics part
ways. Each line is written at once: a trace is whole up to the moment of a failure.
"""

import json
import os
import sys
from typing import Any

import satkit
from satkit.toolkit import lock_file

VERSION = 1
BEGINNING = b'{"event": "start"'


class Trace(satkit.Observer):
    """Write each event of the search as a line of JSON."""

    path = satkit.Option("-", "the file to write, or - to print")
    detail = satkit.Option(
        "all",
        "conflicts and rarer events; also decisions; also propagations and unassignments",
        choices=("conflicts", "decisions", "all"),
    )

    def setup(self) -> None:
        self.close()
        self.file: Any = None
        self.process = os.getpid()
        self.put({"event": "start", "version": VERSION, "seed": self.state.seed}, "w")
        self.on_options()

    def on_options(self) -> None:
        self.close()  # The path may be another.
        self.with_decisions = self.detail != "conflicts"
        self.with_trail = self.detail == "all"

    def on_variables(self, first: int, last: int) -> None:
        self.put({"event": "variables", "first": first, "last": last}, "a")

    def on_formula(self) -> None:
        self.put({"event": "formula", "clauses": self.state.num_clauses()}, "a")

    def on_decide(self, literal: int) -> None:
        if self.with_decisions:
            self.put_step("decide", {"literal": literal})

    def on_propagate(self, literals: satkit.View) -> None:
        if self.with_trail:
            self.put_step("propagate", {"literals": literals.tolist()})

    def on_conflict(self, conflict: satkit.Conflict) -> None:
        clause = self.state.literals(conflict.clauses.at(0))
        self.put_step("conflict", {"clause": clause, "glue": conflict.glue})

    def on_unassign(self, literals: satkit.View) -> None:
        if self.with_trail:
            self.put_step("unassign", {"literals": literals.tolist()})

    def on_learn(self, clause: satkit.View) -> None:
        self.put_step("learn", {"clause": clause.tolist()})

    def on_restart(self) -> None:
        self.put_step("restart", {})

    def on_reduce(self, deleted: int) -> None:
        self.put_step("reduce", {"deleted": deleted})

    def on_forget(self) -> None:
        self.put_step("forget", {})

    def on_refute(self, clause: list[int]) -> None:
        self.put_step("refute", {"clause": clause})

    def on_finish(self, status: satkit.Status) -> None:
        self.put({"event": "finish", "status": status.name}, "a")
        self.close()

    def __del__(self) -> None:
        self.close()

    def put_step(self, event: str, details: dict[str, Any]) -> None:
        self.put({"event": event, "level": self.state.decision_level()} | details, "a")

    def put(self, record: dict[str, Any], mode: str) -> None:
        line = json.dumps(record) + "\n"
        if self.path == "-":
            sys.stdout.write(line)
        else:
            self.write(line, mode)

    def write(self, line: str, mode: str) -> None:
        try:
            if self.process != os.getpid():
                raise ValueError("it belongs to the process that this one was forked from")
            if self.file is None:
                self.file = open_trace(self.path, mode)
            self.file.write(line.encode())
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise satkit.OutputError(f"{self.path}: cannot write the trace: {cause}") from None

    def close(self) -> None:
        if getattr(self, "file", None) is not None:  # There is none before the first setup.
            self.file.close()
            self.file = None


def open_trace(name: str, mode: str) -> Any:
    """A slip in a config must not cost a file, so only a trace is ever overwritten."""
    path = os.path.expanduser(name)
    if mode == "w" and os.path.isfile(path):
        with open(path, "rb") as old:
            if old.read(len(BEGINNING)) not in (b"", BEGINNING):
                raise ValueError("the file holds something else")
    file = open(path, "ab", buffering=0)  # noqa: SIM115
    if os.path.isfile(path):
        if not lock_file(file):
            file.close()
            raise ValueError("another search is writing to it, as in a race")
        if mode == "w":
            file.truncate(0)
    return file
