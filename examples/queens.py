"""Place N queens so that none attacks another, and count the ways.

python examples/queens.py [N]
"""

import sys
from collections import defaultdict
from itertools import product

from satkit.logic import Formula, all_of, at_most, exactly, models, var


def queens(size: int) -> Formula:
    rows, other_lines = defaultdict(list), defaultdict(list)
    for row, column in product(range(size), repeat=2):
        queen = var(f"q[{row},{column}]")
        rows[row].append(queen)
        for line in [("column", column), ("falling", row - column), ("rising", row + column)]:
            other_lines[line].append(queen)
    in_each_row = all_of(exactly(1, squares) for squares in rows.values())
    return in_each_row & all_of(at_most(1, squares) for squares in other_lines.values())


def main(size: int = 8) -> None:
    solutions = list(models(queens(size)))
    for row in range(size if solutions else 0):
        print(*("Q" if solutions[0][f"q[{row},{column}]"] else "." for column in range(size)))
    print(f"{len(solutions)} solutions")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
