"""What each preprocessor is worth: `default` without it, or with it if `default` lacks it.

Usage: python benchmarks/ablation.py FOLDER SECONDS [SEED]

Each file is shuffled by the seed (variables, clauses and literals), and the search gets that seed
too. Times are CPU seconds of the search alone, two runs at a time. A run that takes longer counts
as twice the limit.
"""

import sys
import time
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean, geometric_mean

from shuffle import shuffled

import satkit
from satkit.plugins.preprocess import NAMES


def variants() -> dict[str, list[str]]:
    present = {choice.name for choice in satkit.Config.load().preprocess}
    changes = {"default": [], "no preprocessor": ["preprocess=[]"]}
    for name in NAMES.split():
        if name in present:
            changes[f"without {name}"] = [f"preprocess.{name}=false"]
        else:
            changes[f"with {name}"] = [f'preprocess+={{name="{name}", when="between"}}']
    return changes


def run(job: tuple) -> float | None:
    cnf, overrides, limit, seed = job
    started = time.process_time()
    result = satkit.solve(
        cnf, satkit.Config.load("default", overrides), seed=seed, time_limit=limit
    )
    return None if result.status is satkit.Status.UNKNOWN else time.process_time() - started


def main(folder: str, seconds: str, seed: str = "1") -> None:
    limit, changes = float(seconds), variants()
    formulas = (shuffled(path, int(seed)) for path in sorted(Path(folder).glob("*.cnf*")))
    jobs = ((cnf, each, limit, int(seed)) for cnf in formulas for each in changes.values())
    with get_context("fork").Pool(2) as pool:
        times = list(pool.imap(run, jobs))
    print("| variant | solved | PAR-2 | ratio | geometric mean, ratio |")
    for index, name in enumerate(changes):
        own = times[index :: len(changes)]
        costs = [2 * limit if each is None else max(each, 0.01) for each in own]
        if not index:
            base, geometric_base = fmean(costs), geometric_mean(costs)
        print(
            f"| {name} | {len(own) - own.count(None)} | {fmean(costs):.2f} "
            f"| {fmean(costs) / base:.2f} | {geometric_mean(costs) / geometric_base:.2f} |"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
