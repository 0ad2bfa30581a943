"""Colour a graph with as few colours as can be, and prove that fewer will not do.

The graph is Grötzsch's. It has no triangle, and still needs four colours.
"""

from itertools import count

import satkit
from satkit.logic import Formula, all_of, exactly, var

RIM = [(i, (i + 1) % 5) for i in range(5)]
SHADOWS = [(5 + i, (i + step) % 5) for i in range(5) for step in (1, -1)]
SPOKES = [(10, 5 + i) for i in range(5)]
EDGES = RIM + SHADOWS + SPOKES
NODES = range(11)


def has(node: int, colour: int) -> Formula:
    return var(f"node {node} has colour {colour}")


def colourable(colours: range) -> Formula:
    one_each = all_of(exactly(1, [has(node, colour) for colour in colours]) for node in NODES)
    apart = all_of(~(has(a, colour) & has(b, colour)) for a, b in EDGES for colour in colours)
    return one_each & apart


def main() -> None:
    for number in count(1):
        result = satkit.solve(colourable(range(number)), verify=True)
        if result:
            break
        print(f"{number}: too few colours, by a checked proof")
    colours = [c for node in NODES for c in range(number) if has(node, c).evaluate(result.model)]
    print(f"{number}: the nodes get the colours", *colours)


if __name__ == "__main__":
    main()
