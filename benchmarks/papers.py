"""What each plugin of examples/papers costs and does, against the same config without it.

Usage: python benchmarks/papers.py FOLDER [CONFLICTS [NAME...]]   (needs Cython and the extra lab)

Each formula is searched up to 50,000 conflicts. The cost is the ratio of CPU time a conflict, on
the files that take both configs 2,000 conflicts or more. The effect is the number of files that
are solved, and the ratio of conflicts on those that both solve. Ratios are geometric means.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import satkit
from satkit.formats.dimacs import read_dimacs
from satkit.lab.instances import find_instances
from satkit.lab.intervals import geometric_ratio

GALLERY = Path(__file__).parent.parent / "examples" / "papers"
VSIDS = {"name": "vsids", "first": "highest", "reason_side": True, "reuse_trail": True}
FEWEST_CONFLICTS = 2000


def in_stable_mode(**tables: Any) -> dict[str, Any]:
    """With plain VSIDS, since the bandit that `default` has there is itself one of the ideas."""
    return {"modes": {"stable": {"decision": VSIDS} | tables}}


MAB = in_stable_mode(decision={"name": "kissat-mab", "first": VSIDS})
ALL_UIP = {"learning": ["...", "all-uip"]}
# The file, whether it is compiled, and the change to `default` that puts it to use.
ROWS = [
    ("kissat_mab", False, MAB),
    ("kissat_mab", True, MAB),
    ("neurocore", False, in_stable_mode(decision=VSIDS | {"name": "neurocore"})),
    ("crystalball", False, {"deletion": "crystalball"}),
    ("all_uip", True, ALL_UIP),
    ("chronological", False, {"learning": ["...", "chrono"]}),
    ("rephase_bandit", False, in_stable_mode(phase="rephase-bandit")),
]


class Run(NamedTuple):
    seconds: float
    conflicts: int
    solved: bool


def run(path: str, limit: int, plugin: str | None, tables: dict[str, Any]) -> Run:
    if plugin:
        satkit.load_plugin(plugin)
    cnf, config = read_dimacs(path), satkit.Config.load(in_stable_mode() | tables)
    started = time.process_time()
    result = satkit.solve(cnf, config, conflict_limit=limit)
    seconds = time.process_time() - started
    return Run(seconds, result.stats.conflicts, result.status is not satkit.Status.UNKNOWN)


def prepared(name: str, compiled: bool, scratch: str) -> str:
    if not compiled:
        return shutil.copy(GALLERY / f"{name}.py", tempfile.mkdtemp(dir=scratch))
    shutil.copy(GALLERY / f"{name}.pxd", scratch)
    source = shutil.copy(GALLERY / f"{name}.py", scratch)
    command = [sys.executable, "-m", "satkit", "plugins", "compile", source]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return source


def describe(pairs: list[tuple[Run, Run]]) -> str:
    long = [(a, b) for a, b in pairs if min(a.conflicts, b.conflicts) >= FEWEST_CONFLICTS]
    cost = [a.seconds / a.conflicts / (b.seconds / b.conflicts) for a, b in long]
    effect = [a.conflicts / b.conflicts for a, b in long if a.solved and b.solved]
    solved = (sum(each.solved for each in side) for side in zip(*pairs, strict=True))
    return "{} | {} | {} / {}".format(geometric_ratio(cost), geometric_ratio(effect), *solved)


def main(folder: str, limit: str = "50000", *names: str) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Idle threads of NumPy would count as CPU time.
    paths = [str(instance.path) for instance in find_instances([folder])]
    rows = [row for row in ROWS if not names or row[0] in names]
    with tempfile.TemporaryDirectory() as scratch:
        variants = [(prepared(name, compiled, scratch), tables) for name, compiled, tables in rows]
        variants.append((None, {}))
        jobs = [(path, int(limit), *variant) for path in paths for variant in variants]
        # A process for each run, since a file loads only once, in one form.
        with get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            runs = pool.starmap(run, jobs, 1)
    *columns, baseline = (runs[i :: len(variants)] for i in range(len(variants)))
    print("| plugin | form | time a conflict | conflicts | solved, with / without |")
    print("|---|---|---|---|---|")
    for (name, compiled, _), column in zip(rows, columns, strict=True):
        form = "compiled" if compiled else "interpreted"
        print(f"| `{name}.py` | {form} | {describe(list(zip(column, baseline, strict=True)))} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
