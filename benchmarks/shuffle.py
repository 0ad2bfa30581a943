"""Copy a folder of formulas with their variables, clauses and literals in a random order.

Usage: python benchmarks/shuffle.py FOLDER COPY SEED

A gain that these copies do not show was luck, or rests on the order of the files.
"""

import random
import shutil
import sys
from pathlib import Path

from satkit.formats.dimacs import as_cnf, write_dimacs


def shuffled(path: Path, seed: int):
    cnf, generator = as_cnf(path), random.Random(seed)
    names = [0, *generator.sample(range(1, cnf.num_vars + 1), cnf.num_vars)]
    clauses = [[names[x] if x > 0 else -names[-x] for x in clause] for clause in cnf]
    for items in (clauses, *clauses):
        generator.shuffle(items)
    return as_cnf(clauses)


def main(folder: str, copy: str, seed: str) -> None:
    Path(copy).mkdir()
    for path in Path(folder).glob("*.cnf*"):
        write_dimacs(shuffled(path, int(seed)), Path(copy, path.name))
    if Path(folder, "index.tsv").exists():
        shutil.copy(Path(folder, "index.tsv"), copy)


if __name__ == "__main__":
    main(*sys.argv[1:])
