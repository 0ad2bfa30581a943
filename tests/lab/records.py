"""Results as `satkit bench` writes them, with made-up times."""

import json
import math
import random
from pathlib import Path

LIMIT = 10


def record(solver, name, seconds, variables=100, family="misc", seed=None, limit=LIMIT, **more):
    clauses = more.pop("clauses", 4 * variables)
    features = {
        "variables": variables,
        "clauses": clauses,
        "density": clauses / variables,
        "mean_clause_length": more.pop("length", 3),
        "positive_variables": variables,
        "negative_variables": variables,
    }
    instance = {"name": name, "sha256": name, "family": family, "expected": None}
    return {
        "format": "satkit-run",
        "version": 1,
        "id": f"{solver} {name} {seed}",
        "instance": instance | {"features": features},
        "solver": {"name": solver, "id": more.pop("build", solver)},
        "seed": seed,
        "limits": {"time": limit, "memory": 8192},
        "outcome": "SAT" if seconds <= limit else "timeout",
        "detail": None,
        "checked_by": None,
        "cpu_time": min(seconds, limit),
        **more,
    }


def experiment(slowness, instances, seed=0):
    """Time grows with the variables alone, and by each solver's factor."""
    draw, records = random.Random(seed), []
    for number in range(instances):
        size = draw.randint(50, 1000)
        shape = {"clauses": round(size * draw.uniform(2, 6)), "length": draw.uniform(3, 5)}
        for solver, factor in slowness.items():
            seconds = factor * math.exp(size / 200 - 2 + draw.gauss(0, 0.5))
            family = f"family {number % 3}"
            records.append(record(solver, f"f{number}.cnf", seconds, size, family, **shape))
    return records


def write(records, path="r.jsonl"):
    Path(path).write_text("".join(json.dumps(each) + "\n" for each in records))
