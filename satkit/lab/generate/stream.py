"""A formula as a stream of clauses, and how it is written."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import IO, NamedTuple

from satkit.formats.limits import MAX_VARIABLE
from satkit.support.errors import InputError
from satkit.toolkit.random import Random

Clauses = Iterator[list[int]]
CLAUSES_A_WRITE = 4096


class Stream(NamedTuple):
    num_vars: int
    num_clauses: int
    clauses: Clauses
    status: str | None = None  # "SAT" or "UNSAT", if the construction settles it


def check_size(num_vars: int) -> int:
    if num_vars > MAX_VARIABLE:
        raise InputError(f"that takes more than the {MAX_VARIABLE} variables that satkit can read")
    return num_vars


def counted(make: Callable[[], Clauses], num_vars: int = 0, status: str | None = None) -> Stream:
    """The header comes first, so a family without a formula for its size is made twice."""
    num_clauses = 0
    for clause in make():
        num_clauses += 1
        num_vars = max(num_vars, *map(abs, clause), 0)
    return Stream(check_size(num_vars), num_clauses, make(), status)


def shuffled(count: int, random: Random) -> list[int]:
    """The numbers from 1 to `count` in a random order."""
    numbers = list(range(1, count + 1))
    for last in range(count - 1, 0, -1):
        other = random.below(last + 1)
        numbers[last], numbers[other] = numbers[other], numbers[last]
    return numbers


def renamed(stream: Stream, seed: int) -> Stream:
    """What a seed does to a family that has no chance in it. Seed 0 keeps the plain numbering."""
    if not seed:
        return stream
    names = [0, *shuffled(stream.num_vars, Random(seed))]
    clauses = ([names[x] if x > 0 else -names[-x] for x in clause] for clause in stream.clauses)
    return stream._replace(clauses=clauses)


def write_stream(stream: Stream, file: IO[bytes], comment: str) -> None:
    file.write(f"c {comment}\np cnf {stream.num_vars} {stream.num_clauses}\n".encode())
    lines = (" ".join(map(str, [*clause, "0\n"])) for clause in stream.clauses)
    while text := "".join(islice(lines, CLAUSES_A_WRITE)):
        file.write(text.encode())
