"""Chooses the runs that can be compared fairly, and says what it leaves out."""

from collections import Counter
from collections.abc import Callable, Sequence

from satkit.formats.limits import count
from satkit.lab.results import Record
from satkit.support.errors import InputError
from satkit.support.spelling import suggest


def name_of(record: Record) -> str:
    return record["solver"]["name"]


def instance_of(record: Record) -> tuple[str, str]:
    return record["instance"]["name"], record["instance"]["sha256"]


def case_of(record: Record) -> tuple[object, ...]:
    return instance_of(record), record["seed"]


def require_solvers(names: Sequence[str], records: Sequence[Record], flag: str) -> None:
    known = set(map(name_of, records))
    for name in names:
        if name not in known:
            raise InputError(f"{flag} {name}: no such solver; {suggest(name, known)}")


class Selection:
    """Files only grow, so a later run stands for an earlier one."""

    def __init__(self, records: Sequence[Record], solvers: Sequence[str] = ()) -> None:
        require_solvers(solvers, records, "--solver")
        latest: dict[object, Record] = {}
        for record in records:
            if not solvers or name_of(record) in solvers:
                solver = name_of(record), record["solver"]["id"]
                key = solver, record["limits"]["time"], case_of(record)
                latest.pop(key, None)  # A run that stands twice counts once, at its later place.
                latest[key] = record
        self.records = list(latest.values())
        self.remarks: list[str] = []
        names = set(map(name_of, self.records))
        versions = {name_of(record): record["solver"]["id"] for record in self.records}
        self.keep(lambda r: r["solver"]["id"] == versions[name_of(r)], "of older builds or configs")
        limits = {instance_of(record): record["limits"]["time"] for record in self.records}
        self.keep(lambda r: r["limits"]["time"] == limits[instance_of(r)], "under older limits")
        runs = Counter(map(case_of, self.records))
        self.keep(lambda r: runs[case_of(r)] == len(names), "that another solver lacks")
        if not self.records:
            raise InputError(
                f"no instance was run by all of {', '.join(sorted(names))} with the same seed and "
                "time limit; choose some with --solver"
            )

    def keep(self, is_wanted: Callable[[Record], bool], others: str) -> None:
        kept = list(filter(is_wanted, self.records))
        if dropped := len(self.records) - len(kept):
            self.remarks.append(f"Left out: {count(dropped, 'run')} {others}.")
        self.records = kept
