"""Whether the time of a conflict and the memory level off in a long run, beside Kissat's.

Usage: python benchmarks/long_run.py FORMULA MINUTES [satkit] [kissat]

Choose a formula that neither solves in that time. Each row is one fifth of the CPU time. It reads
/proc, so it needs Linux.
"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Each command, and the column of its progress lines that counts the conflicts.
SOLVERS = {"satkit": ([sys.executable, "-m", "satkit", "solve"], 3), "kissat": (["kissat"], 9)}


def usage(process: int) -> tuple[float, float]:
    """CPU seconds and resident megabytes."""
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    seconds = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return seconds, int(fields[21]) * os.sysconf("SC_PAGESIZE") / 2**20


def follow(name: str, formula: str, limit: float) -> list[str]:
    command, column = SOLVERS[name]
    rows, last_seconds, last_conflicts, peak = [], 0.0, 0, 0.0
    with subprocess.Popen([*command, formula], stdout=subprocess.PIPE, text=True) as solver:
        for words in map(str.split, solver.stdout):
            if len(words) > column and words[column].isdigit():
                (seconds, memory), conflicts = usage(solver.pid), int(words[column])
                peak = max(peak, memory)
                if seconds >= limit * (len(rows) + 1) / 5:
                    cost = 1e6 * (seconds - last_seconds) / (conflicts - last_conflicts)
                    rows.append(
                        f"| {name} | {seconds:.0f} | {conflicts} | {cost:.0f} | {peak:.0f} |"
                    )
                    last_seconds, last_conflicts, peak = seconds, conflicts, 0.0
            if len(rows) == 5:
                break
        solver.kill()
    return rows


def main(formula: str, minutes: str, *names: str) -> None:
    print("| solver | seconds | conflicts | µs a conflict | MB |\n|---|---|---|---|---|")
    with ThreadPoolExecutor() as pool:
        for rows in pool.map(
            lambda name: follow(name, formula, 60 * float(minutes)), names or SOLVERS
        ):
            print(*rows, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
