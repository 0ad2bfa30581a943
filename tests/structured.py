"""Formulas with parity, symmetry or counting in them, in several encodings."""

import itertools
import random

from tests.checks import count_vars


def scrambled(clauses, seed):
    """With its variables renamed and some negated, and everything in a random order."""
    generator, count = random.Random(seed), count_vars(clauses)
    names = [0, *(generator.choice((v, -v)) for v in generator.sample(range(1, count + 1), count))]
    clauses = [[names[x] if x > 0 else -names[-x] for x in clause] for clause in clauses]
    for items in (clauses, *clauses):
        generator.shuffle(items)
    return clauses


def xor_clauses(variables, odd):
    patterns = itertools.product((1, -1), repeat=len(variables))
    return [
        [sign * variable for sign, variable in zip(signs, variables, strict=True)]
        for signs in patterns
        if signs.count(-1) % 2 != odd
    ]


def torus(rows, columns, odd=True):
    """Tseitin's constraints on the edges at each node, which are unsatisfiable if `odd`."""

    def edge(row, column, down):
        return 2 * (row % rows * columns + column % columns) + down + 1

    return [
        ([edge(r, c, 0), edge(r, c, 1), edge(r, c - 1, 0), edge(r - 1, c, 1)], odd and r == c == 0)
        for r in range(rows)
        for c in range(columns)
    ]


def encoded(xors):
    return [clause for variables, odd in xors for clause in xor_clauses(variables, odd)]


def pairwise(literals, fresh):
    return [[-a, -b] for a, b in itertools.combinations(literals, 2)]


def sequential(literals, fresh):
    clauses, before = [], 0
    for literal in literals:
        so_far = next(fresh)
        clauses += [[-literal, so_far]] + [[-before, so_far], [-before, -literal]] * bool(before)
        before = so_far
    return clauses


def ladder(literals, fresh):
    """Like `sequential`, with each helper defined in both directions."""
    clauses, before = [], literals[0]
    for literal in literals[1:]:
        so_far = next(fresh)
        clauses += [[-literal, so_far], [-before, so_far], [-before, -literal]]
        clauses.append([-so_far, before, literal])
        before = so_far
    return clauses


def binary(literals, fresh):
    bits = [next(fresh) for _ in range(len(literals).bit_length())]
    return [
        [-literal, bit if number >> place & 1 else -bit]
        for number, literal in enumerate(literals)
        for place, bit in enumerate(bits)
    ]


def commander(literals, fresh):
    if len(literals) <= 3:
        return pairwise(literals, fresh)
    groups = {next(fresh): literals[start : start + 3] for start in range(0, len(literals), 3)}
    clauses = commander(list(groups), fresh)
    for leader, group in groups.items():
        clauses += [*pairwise(group, fresh), [-leader, *group], *([leader, -x] for x in group)]
    return clauses


AT_MOST_ONE = [pairwise, sequential, ladder, binary, commander]


def allocation(at_least_one, at_most_one, encode=pairwise):
    fresh = itertools.count(count_vars(at_least_one + at_most_one) + 1)
    return at_least_one + [clause for group in at_most_one for clause in encode(group, fresh)]


def grid(rows, columns, first=1):
    return [[first + row * columns + column for column in range(columns)] for row in range(rows)]


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def pigeons(count, holes, encode=pairwise, functional=False):
    seats = grid(count, holes)
    return allocation(seats, transposed(seats) + seats * functional, encode)


def chessboard(size, encode=pairwise):
    """Cover a board with dominoes, without two corners of one colour. The size is even."""
    cells = set(itertools.product(range(size), repeat=2)) - {(0, 0), (size - 1, size - 1)}
    covers = {cell: [] for cell in sorted(cells)}
    pairs = [((r, c), other) for r, c in covers for other in [(r + 1, c), (r, c + 1)]]
    for domino, pair in enumerate((pair for pair in pairs if pair[1] in cells), 1):
        for cell in pair:
            covers[cell].append(domino)
    return allocation(list(covers.values()), list(covers.values()), encode)


def colouring(nodes, colours, clique, density=0.2, seed=0):
    generator, choices = random.Random(seed), grid(nodes, colours)
    members = set(generator.sample(range(nodes), clique))
    return choices + [
        [-a, -b]
        for one, other in itertools.combinations(range(nodes), 2)
        if {one, other} <= members or generator.random() < density
        for a, b in zip(choices[one], choices[other], strict=True)
    ]


def clique_colouring(nodes, clique, colours):
    """Some graph has a clique of this size, and so many colours are enough for it."""
    members, painted = grid(clique, nodes), grid(nodes, colours, clique * nodes + 1)
    clauses = allocation(members + painted, members + transposed(members))
    pairs = itertools.combinations(range(nodes), 2)
    for edge, (one, other) in enumerate(pairs, count_vars(clauses) + 1):
        clauses += [[edge, -a[one], -b[other]] for a, b in itertools.permutations(members, 2)]
        clauses += [[-edge, -a, -b] for a, b in zip(painted[one], painted[other], strict=True)]
    return clauses


def relativized(count, places):
    """Pigeons go by way of resting places into one hole too few."""
    rests, holes = grid(count, places), grid(places, count - 1, count * places + 1)
    used = dict(enumerate(range(count_vars(holes) + 1, count_vars(holes) + 1 + places)))
    clauses = allocation(rests, transposed(rests))
    clauses += [[-pigeon[place], used[place]] for pigeon in rests for place in used]
    clauses += [[-used[place], *holes[place]] for place in used]
    for one, other in itertools.combinations(used, 2):
        both = zip(holes[one], holes[other], strict=True)
        clauses += [[-used[one], -used[other], -a, -b] for a, b in both]
    return clauses


def no_monochrome_triangle(nodes):
    """Ramsey: satisfiable up to five nodes. Exchanging the two colours is a symmetry."""
    edges = {pair: n for n, pair in enumerate(itertools.combinations(range(nodes), 2), 1)}
    triangles = itertools.combinations(range(nodes), 3)
    sides = [[edges[pair] for pair in itertools.combinations(each, 2)] for each in triangles]
    return sides + [[-edge for edge in each] for each in sides]


def random_symmetric(seed):
    """A few random clauses over a small matrix, closed under its row swaps or under negation."""
    generator = random.Random(seed)
    rows, columns = generator.randint(3, 4), generator.randint(2, 3)
    cells, extra = grid(rows, columns), rows * columns + 1
    clauses = {frozenset(column) for column in transposed(cells) if generator.random() < 0.7}
    signs = (1, -1) if generator.random() < 0.3 else (1,)
    for _ in range(generator.randint(1, 4)):
        chosen = generator.sample(range(1, extra + 1), generator.randint(2, 3))
        model = [generator.choice((v, -v, -v, -v)) for v in chosen]
        for order, sign in itertools.product(itertools.permutations(cells), signs):
            names = [0, *itertools.chain(*order), extra]
            clauses.add(frozenset(sign * (names[x] if x > 0 else -names[-x]) for x in model))
    return scrambled(sorted(map(sorted, clauses)), seed)
