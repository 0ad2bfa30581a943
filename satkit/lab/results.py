"""The results file: JSON Lines, one run a line, only ever appended to. docs/lab.md has its keys."""

import fcntl
import json
import os
import stat
from typing import Any, Self

from satkit.support.errors import InputError, OutputError

Record = dict[str, Any]

HEADER = {"format": "satkit-run", "version": 1}
LINE_START = b'{"format": "satkit-run"'
REQUIRED = {"id", "instance", "solver", "seed", "limits", "outcome", "checked_by", "cpu_time"}


def parse_results(data: bytes, name: str) -> tuple[list[Record], int]:
    """The records, and the number of bytes before a last line that a crash has torn."""
    records: list[Record] = []
    lines = data.split(b"\n")
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            written = line.rstrip(b"\0")  # A power cut can leave zeros in place of the end.
            ours = LINE_START.startswith(written[: len(LINE_START)]) and (written or records)
            if number == len(lines) and ours:
                return records, len(data) - len(line)
            record = None
        if not isinstance(record, dict) or record.get("format") != HEADER["format"]:
            raise InputError(f"{name}:{number}: this line is not a result of `satkit bench`")
        if record.get("version") != HEADER["version"]:
            raise InputError(
                f"{name}:{number}: the result has version {record.get('version')}; upgrade satkit"
            )
        if missing := REQUIRED - record.keys():
            raise InputError(f"{name}:{number}: the result lacks {min(missing)!r}")
        records.append(record)
    return records, len(data)


class ResultsFile:
    """Open for one benchmark at a time. A record is on the disk when `append` returns."""

    def __init__(self, path: str) -> None:
        self.path = path
        try:
            self.descriptor = os.open(path, os.O_RDWR | os.O_APPEND | os.O_CREAT, 0o666)
        except OSError as error:
            raise self.failure(error.strerror) from None
        try:
            self.records = self.claim()
        except BaseException:
            os.close(self.descriptor)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        os.close(self.descriptor)

    def claim(self) -> list[Record]:
        if not stat.S_ISREG(os.fstat(self.descriptor).st_mode):
            raise self.failure("it is not a regular file")
        try:
            fcntl.flock(self.descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise self.failure("another benchmark is writing to it") from None
        except OSError:
            pass  # Some network file systems have no locks.
        with open(self.descriptor, "rb", closefd=False) as file:
            data = file.read()
        records, length = parse_results(data, self.path)
        if length < len(data):
            os.ftruncate(self.descriptor, length)
        elif data and not data.endswith(b"\n"):
            self.write(b"\n")
        return records

    def append(self, record: Record) -> None:
        self.write(json.dumps(HEADER | record).encode() + b"\n")

    def write(self, data: bytes) -> None:
        try:
            while data:
                data = data[os.write(self.descriptor, data) :]
            os.fsync(self.descriptor)
        except OSError as error:
            raise self.failure(error.strerror) from None

    def failure(self, cause: str | None) -> OutputError:
        return OutputError(f"{self.path}: cannot write the results: {cause}")
