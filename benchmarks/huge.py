"""Time and memory on a huge satisfiable circuit, from file to model, beside Kissat.

Usage: python benchmarks/huge.py FOLDER [VARIABLES...]   (needs NumPy, and kissat on PATH)

The circuit has a tenth of its variables as inputs. Each other variable is the AND of two earlier
literals, one near and one anywhere. The last hundred are fixed to their values on a random input.
Each figure is the median of three runs.
"""

import os
import sys
from pathlib import Path

import numpy as np

from satkit.formats.cnf import Cnf
from satkit.formats.dimacs import write_dimacs

ROUNDS = 3


def circuit(num_vars: int) -> Cnf:
    generator = np.random.default_rng(1)
    outputs = np.arange(num_vars // 10 + 1, num_vars + 1)

    def signed(variables: np.ndarray) -> np.ndarray:
        return variables * generator.choice([1, -1], len(outputs))

    near = signed(outputs - generator.integers(1, min(1000, outputs[0]), len(outputs)))
    far = signed(generator.integers(1, outputs))
    values = [False, *(generator.random(outputs[0] - 1) < 0.5).tolist()]
    for a, b in zip(near.tolist(), far.tolist(), strict=True):
        values.append(values[abs(a)] == (a > 0) and values[abs(b)] == (b > 0))
    end = np.zeros_like(outputs)
    columns = [-outputs, near, end, -outputs, far, end, outputs, -near, -far, end]
    cnf = Cnf()
    cnf.add_clauses(np.stack(columns, axis=1).ravel())
    cnf.add_clauses([[v if values[v] else -v] for v in range(num_vars - 99, num_vars + 1)])
    return cnf


def measure(*command: str) -> tuple[float, float]:
    """CPU seconds and peak megabytes. The model is printed, to nowhere."""
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    _, status, usage = os.wait4(
        os.posix_spawnp(command[0], command, os.environ, file_actions=silence), 0
    )
    if os.waitstatus_to_exitcode(status) != 10:
        sys.exit(f"{command[0]} did not find a model")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(folder: str, *sizes: str) -> None:
    for size in map(int, sizes or ("1000000", "10000000")):
        path = Path(folder, f"circuit-{size}.cnf")
        if not path.exists():
            # In a child, because a process hands its peak memory down to those that it starts.
            if not os.fork():
                write_dimacs(circuit(size), path)
                os._exit(0)
            os.wait()
        commands = [sys.executable, "-m", "satkit", "solve", str(path)], ["kissat", str(path)]
        rounds = [[measure(*command) for command in commands] for _ in range(ROUNDS)]
        ours, theirs = np.median(rounds, axis=0)
        print(
            f"{size} variables: satkit {ours[0]:.2f} s, {ours[1]:.0f} MB; "
            f"Kissat {theirs[0]:.2f} s, {theirs[1]:.0f} MB; "
            f"ratios {ours[0] / theirs[0]:.2f} and {ours[1] / theirs[1]:.2f}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
