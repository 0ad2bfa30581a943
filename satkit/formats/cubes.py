"""iCNF, as march_cu and CaDiCaL use it: `p inccnf`, the clauses, and a line `a ... 0` a cube."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from satkit.formats.cnf import Cnf
from satkit.formats.compression import Source, open_input
from satkit.formats.dialects import describe_bad_token
from satkit.formats.limits import MAX_LINE_BYTES, MAX_VARIABLE
from satkit.formats.printing import print_clauses
from satkit.formats.text import plain_chunks, quote
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError

HEADER = re.compile(rb"(?im)^[ \t]*p[ \t]+inccnf[ \t]*$")
FIRST_CUBE = re.compile(rb"(?m)^[ \t]*a[ \t]")
LITERAL = re.compile(rb"[-+]?0*[1-9]\d{0,8}")


class CubeReader:
    """Takes the header and the cubes out of a text, and passes the rest on, line for line."""

    def __init__(self) -> None:
        self.cubes: list[list[int]] = []
        self.has_header = False

    def clauses_of(self, name: str, chunks: Iterable[bytes]) -> Iterator[bytes]:
        number = 1
        for text in whole_lines(chunks):
            if not self.has_header and not self.cubes:
                text, found = HEADER.subn(b"", text, 1)
                self.has_header = bool(found)
            first = FIRST_CUBE.search(text)
            start = 0 if self.cubes else first.start() if first else len(text)
            yield text[:start]
            number += text.count(b"\n", 0, start)
            for line in text[start:].splitlines():
                self.take(line, f"{name}:{number}")
                number += 1

    def take(self, line: bytes, place: str) -> None:
        words = line.split()
        if not words or words[0][:1] in b"cC":
            return
        if words[0] != b"a":
            raise InputError(f"{place}: {quote(line.strip())} follows a cube; only cubes may")
        if words[-1] != b"0":
            raise InputError(f"{place}: the cube does not end with 0, so the file may be cut off")
        for word in words[1:-1]:
            if not LITERAL.fullmatch(word) or abs(int(word)) > MAX_VARIABLE:
                cause = "a line holds one cube" if word == b"0" else describe_bad_token(word)
                raise InputError(f"{place}: {cause}")
        self.cubes.append(list(map(int, words[1:-1])))


def whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut at the ends of lines, unless one is past the limit, which the reader then refuses."""
    parts: list[bytes] = []
    for chunk in chunks:
        lines, newline, rest = chunk.rpartition(b"\n")
        if newline or sum(map(len, parts)) > MAX_LINE_BYTES:
            yield b"".join([*parts, lines, newline])
            parts = []
        parts.append(rest)
    yield b"".join(parts)


def read_cubes(source: Source, deadline: Deadline | None = None) -> list[list[int]]:
    """A file of cubes alone, as march_cu writes it."""
    reader = CubeReader()
    with open_input(source, deadline=deadline) as stream:
        for text in reader.clauses_of(stream.name, plain_chunks(stream)):
            if stray := re.search(rb"(?m)^[ \t]*[^cC\s].*", text):
                raise InputError(
                    f"{stream.name}: {quote(stray[0].strip())} is no cube, which is a line such as "
                    "'a 1 -2 0'; give a file that has clauses too as the formula"
                )
        if not reader.cubes:
            raise InputError(f"{stream.name}: there is no cube, which is a line such as 'a 1 -2 0'")
    return reader.cubes


def write_cubes(cnf: Cnf, cubes: Iterable[Iterable[int]], file: IO[bytes]) -> None:
    file.write(b"p inccnf\n")
    print_clauses(cnf, file.write)
    for cube in cubes:
        file.write(" ".join(["a", *map(str, cube), "0\n"]).encode())
