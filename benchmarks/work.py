"""Split the gap to Kissat into work done and the cost of that work, family by family.

Usage: python benchmarks/work.py FOLDER SECONDS   (needs kissat on PATH)

Only files that both solve, each with some conflicts, count. All figures are geometric means, but
for the shares. Times leave out starting Python.
"""

import re
import subprocess
import sys
import time
from collections import defaultdict
from multiprocessing import get_context
from statistics import fmean, geometric_mean
from typing import NamedTuple

import satkit
from satkit.lab.instances import find_instances


class Work(NamedTuple):
    conflicts: float
    propagations: float
    seconds: float
    simplifying: float  # a share: satkit's of its ticks, and Kissat's of its time


def ours(path: str, limit: str) -> Work | None:
    started = time.process_time()
    result = satkit.solve(path, time_limit=float(limit))
    seconds, stats = time.process_time() - started, result.stats
    if result.status is satkit.Status.UNKNOWN or not stats.conflicts:
        return None
    share = stats.simplify_ticks / (stats.ticks + stats.simplify_ticks)
    return Work(stats.conflicts, stats.propagations, seconds, share)


def kissat(path: str, limit: str) -> Work | None:
    done = subprocess.run(["kissat", f"--time={limit}", path], capture_output=True, text=True)
    patterns = r"c conflicts: +(\d+)", r"c propagations: +(\d+)", r"([\d.]+) seconds\n"
    found = [re.findall(pattern, done.stdout) for pattern in patterns]
    if not done.returncode or not all(each and float(each[-1]) for each in found):
        return None
    percent = re.search(r"([\d.]+) % +simplify", done.stdout)
    return Work(*(float(each[-1]) for each in found), float(percent[1]) / 100 if percent else 0)


def both(path: str, limit: str) -> tuple[Work | None, Work | None]:
    return ours(path, limit), kissat(path, limit)


def main(folder: str, limit: str) -> None:
    instances, families = find_instances([folder]), defaultdict(list)
    with get_context("fork").Pool(2) as pool:
        pairs = pool.starmap(both, [(str(each.path), limit) for each in instances], 1)
    for instance, pair in zip(instances, pairs, strict=True):
        if all(pair):
            families[instance.family].append(pair)
    print("| family | files | conflicts | time a conflict | propagations a second | simplifying |")
    for family, own in [*sorted(families.items()), ("all", [*filter(all, pairs)])]:
        conflicts = geometric_mean(a.conflicts / b.conflicts for a, b in own)
        cost = geometric_mean(a.seconds / b.seconds for a, b in own) / conflicts
        sides = list(zip(*own, strict=True))
        rates = (geometric_mean(w.propagations / w.seconds for w in side) / 1e6 for side in sides)
        shares = (fmean(w.simplifying for w in side) for side in sides)
        print(
            f"| {family} | {len(own)} | {conflicts:.2f} | {cost:.2f} "
            + "| {:.1f} / {:.1f} | {:.0%} / {:.0%} |".format(*rates, *shares)
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
