"""Small formulas of several shapes, so that searches and preprocessors both find work."""

from itertools import combinations, product
from random import Random

Clauses = list[list[int]]


def draw_formula(random: Random) -> Clauses:
    shape = random.choice([uniform, uniform, uniform, sparse, circuit, parities, pigeons, odd])
    clauses = shape(random)
    random.shuffle(clauses)
    return clauses


def draw_literals(random: Random, num_vars: int, count: int) -> list[int]:
    variables = random.sample(range(1, num_vars + 1), min(count, num_vars))
    return [random.choice((variable, -variable)) for variable in variables]


def uniform(random: Random) -> Clauses:
    """3-SAT where half of the formulas are satisfiable."""
    num_vars = random.randint(10, 60)
    return [draw_literals(random, num_vars, 3) for _ in range(round(4.3 * num_vars))]


def sparse(random: Random) -> Clauses:
    """Few clauses of mixed sizes: rich in pure literals, and in subsumed and blocked clauses."""
    num_vars = random.randint(4, 30)
    count = round(num_vars * random.uniform(1, 3))
    return [draw_literals(random, num_vars, random.choice((2, 2, 3, 3, 4))) for _ in range(count)]


def odd(random: Random) -> Clauses:
    """Units, tautologies, repeated literals, unused variables, and now and then nothing at all."""
    literals = [sign * v for v in random.sample(range(1, 9), 4) for sign in (1, -1)]
    sizes = random.choices(range(6), (1, 8, 12, 12, 8, 4), k=random.randint(0, 10))
    return [random.choices(literals, k=size) for size in sizes]


def circuit(random: Random) -> Clauses:
    """AND gates, XOR gates and wires, and a few demands on what they give."""
    inputs = random.randint(3, 10)
    last = inputs + random.randint(5, 30)
    clauses = []
    for gate in range(inputs + 1, last + 1):
        a, b = draw_literals(random, gate - 1, 2)
        conjunction = [[-gate, a], [-gate, b], [gate, -a, -b]]
        wire = [[-gate, a], [gate, -a]]
        clauses += random.choice([conjunction, conjunction, parity([-gate, a, b]), wire])
    return clauses + [draw_literals(random, last, 3) for _ in range(last)]


def parities(random: Random) -> Clauses:
    num_vars = random.randint(6, 24)
    return [each for _ in range(num_vars) for each in parity(draw_literals(random, num_vars, 3))]


def parity(literals: list[int]) -> Clauses:
    """An odd number of the literals is true."""
    return [
        [sign * literal for sign, literal in zip(signs, literals, strict=True)]
        for signs in product((1, -1), repeat=len(literals))
        if signs.count(-1) % 2 == 0
    ]


def pigeons(random: Random) -> Clauses:
    return pigeonhole(random.randint(2, 5))


def pigeonhole(holes: int) -> Clauses:
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seats + [
        [-a, -b] for one, other in combinations(seats, 2) for a, b in zip(one, other, strict=True)
    ]
