"""Formulas that place things: pigeons in holes, colours on nodes and queens on a board."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

from satkit.lab.generate.stream import Clauses, Stream, check_size, counted, renamed
from satkit.toolkit.random import Random


def at_most_one(variables: Sequence[int]) -> Clauses:
    return ([-one, -other] for one, other in combinations(variables, 2))


def row(index: int, width: int) -> range:
    """The variables of a grid are numbered row by row, from 1."""
    return range(index * width + 1, (index + 1) * width + 1)


def pigeonhole(seed: int, holes: int, pigeons: int | None = None) -> Stream:
    count = holes + 1 if pigeons is None else pigeons
    num_vars = check_size(count * holes)

    def clauses() -> Clauses:
        for pigeon in range(count):
            yield [*row(pigeon, holes)]
        for hole in range(1, holes + 1):
            yield from at_most_one(range(hole, num_vars + 1, holes))

    status = "UNSAT" if count > holes else "SAT"
    return renamed(Stream(num_vars, count + holes * comb(count, 2), clauses(), status), seed)


def colouring(seed: int, nodes: int, edge_probability: float, colours: int) -> Stream:
    def clauses() -> Clauses:
        random = Random(seed)
        for node in range(nodes):
            yield [*row(node, colours)]
            yield from at_most_one(row(node, colours))
        for one, other in combinations(range(nodes), 2):
            if random.uniform() < edge_probability:
                for ours, theirs in zip(row(one, colours), row(other, colours), strict=True):
                    yield [-ours, -theirs]

    return counted(clauses, check_size(nodes * colours))


def queens(seed: int, size: int) -> Stream:
    def clauses() -> Clauses:
        for rank in range(size):
            yield [*row(rank, size)]
        for line in lines_of_attack(size):
            yield from at_most_one(line)

    num_vars = check_size(size * size)
    pairs = 2 * size * comb(size, 2) + 2 * (comb(size, 2) + 2 * comb(size, 3))
    status = "UNSAT" if size in (2, 3) else "SAT"
    return renamed(Stream(num_vars, size + pairs, clauses(), status), seed)


def lines_of_attack(size: int) -> Iterator[Sequence[int]]:
    for index in range(size):
        yield row(index, size)
        yield range(index + 1, size * size + 1, size)
    for shift in range(1 - size, size):
        ranks = range(max(0, -shift), min(size, size - shift))
        yield [row(rank, size)[rank + shift] for rank in ranks]
        yield [row(rank, size)[-1 - rank - shift] for rank in ranks]
