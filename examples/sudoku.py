"""Solve a Sudoku, and prove that it has no second solution.

python examples/sudoku.py [PUZZLE]      81 cells, row by row, with a dot for an empty one
"""

import sys
from itertools import product

import satkit
from satkit.logic import all_of, entails, exactly, var

PUZZLE = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
NINE = range(9)
CELLS = list(product(NINE, NINE))


def holds(row: int, column: int, digit: int) -> satkit.logic.Formula:
    return var(f"r{row}c{column}={digit + 1}")


def rules() -> satkit.logic.Formula:
    rows = [[(r, c) for c in NINE] for r in NINE]
    columns = [[(r, c) for r in NINE] for c in NINE]
    boxes = [[(r, c) for r, c in CELLS if r // 3 * 3 + c // 3 == box] for box in NINE]
    one_digit = [exactly(1, [holds(r, c, d) for d in NINE]) for r, c in CELLS]
    one_place = [
        exactly(1, [holds(r, c, d) for r, c in group])
        for group, d in product(rows + columns + boxes, NINE)
    ]
    return all_of(one_digit + one_place)


def filled(grid: str) -> satkit.logic.Formula:
    cells = zip(CELLS, grid, strict=True)
    return all_of(holds(r, c, int(digit) - 1) for (r, c), digit in cells if digit not in ".0")


def main(puzzle: str = PUZZLE) -> None:
    if len(puzzle) != 81 or not set(puzzle) <= set(".0123456789"):
        sys.exit("a puzzle is 81 digits and dots")
    problem = rules() & filled(puzzle)
    result = satkit.solve(problem, verify=True)
    if not result:
        sys.exit("It has no solution.")
    solution = "".join(name[-1] for name, is_true in result.model.items() if is_true)
    for row in NINE:
        print(*solution[9 * row : 9 * row + 9])

    # The solution is unique exactly if the puzzle entails it.
    claim = entails(problem, filled(solution), certify=True)
    print("It is unique, by a checked proof." if claim else "There is another solution.")


if __name__ == "__main__":
    main(*sys.argv[1:])
