"""The examples of logic. Those of plugins are tested with their hooks."""

import re
import subprocess
import sys
from pathlib import Path
from runpy import run_path

import pytest

EXAMPLES = Path(__file__).parent.parent / "examples"


def run(name, *arguments):
    command = [sys.executable, EXAMPLES / f"{name}.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@pytest.mark.parametrize("name", ["sudoku", "queens", "colouring", "students", "adders"])
def test_each_is_short(name):
    assert len((EXAMPLES / f"{name}.py").read_text(encoding="utf-8").splitlines()) < 60


def test_sudoku():
    *rows, verdict = run("sudoku")
    grid = [row.split() for row in rows]
    boxes = [
        [x for row in grid[r : r + 3] for x in row[c : c + 3]] for r in (0, 3, 6) for c in (0, 3, 6)
    ]
    assert all(
        sorted(group) == [*"123456789"] for group in [*grid, *zip(*grid, strict=True), *boxes]
    )
    assert rows[0] == "5 3 4 6 7 8 9 1 2" and verdict == "It is unique, by a checked proof."
    assert run("sudoku", "1" + "." * 80)[-1] == "There is another solution."


def test_queens():
    *board, count = run("queens")
    assert count == "92 solutions" and [row.count("Q") for row in board] == [1] * 8
    assert run("queens", "3") == ["0 solutions"]


def test_colouring():
    *refuted, found = run("colouring")
    colours = found.split()[-11:]
    assert len(refuted) == 3 and len(set(colours)) == 4
    assert all(colours[a] != colours[b] for a, b in run_path(EXAMPLES / "colouring.py")["EDGES"])


def test_students():
    size, *assignments, count, wishes = run("students")
    assert (size, count, len(set(assignments))) == (
        "12 variables, 23 clauses",
        "20 assignments",
        20,
    )
    assert wishes.endswith("~D3")


def test_adders():
    equivalent, different = run("adders")
    assert "are equivalent" in equivalent
    x, y = map(int, re.search(r"differ on (\d+) \+ (\d+)", different).groups())
    # Three rounds lose a carry that is made at one place and passes the next eight.
    assert any((x & y) >> i & 1 and (x ^ y) >> i + 1 & 255 == 255 for i in range(16))
