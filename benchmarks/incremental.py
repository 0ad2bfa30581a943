"""Incremental use, beside PySAT's cadical195 and minisat22: python benchmarks/incremental.py

Each task runs once for each solver, in a process of its own, and only the solver's share is timed
(CPU time). The answers must agree. Name tasks to run only those.
"""

import argparse
import gc
import itertools
import random
import time
from concurrent.futures import ProcessPoolExecutor

import pysat.solvers

import satkit
import satkit.compat.pysat


class Native:
    """`satkit.Solver` under the few names that the tasks use."""

    def __init__(self):
        self.solver = satkit.Solver()
        self.append_formula = self.solver.add_clauses

    def solve(self, assumptions=()):
        self.result = self.solver.solve(assumptions)
        return bool(self.result)

    def get_model(self):
        return self.result.model

    def get_core(self):
        return self.result.core

    def enum_models(self):
        return self.solver.models()


SOLVERS = {
    "satkit.Solver": Native,
    "compat.pysat": satkit.compat.pysat.Solver,
    "cadical195": lambda: pysat.solvers.Solver("cadical195"),
    "minisat22": lambda: pysat.solvers.Solver("minisat22"),
}


class Circuit:
    def __init__(self):
        self.clauses = [[1]]
        self.num_vars = 1  # Variable 1 is true.

    def fresh(self):
        self.num_vars += 1
        return self.num_vars

    def both(self, a, b):
        out = self.fresh()
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def differ(self, a, b):
        out = self.fresh()
        self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return out

    def add(self, left, right):
        total, carry = [], -1
        for a, b in zip(left, right, strict=True):
            half = self.differ(a, b)
            total.append(self.differ(half, carry))
            carry = -self.both(-self.both(a, b), -self.both(half, carry))
        return total


def random_literals(generator, num_vars, count):
    return [generator.choice((v, -v)) for v in generator.sample(range(1, num_vars + 1), count)]


# Each task prepares its input, and gives the function to time, which takes a maker of solvers.


def small_calls():
    """20,000 calls under 12 random assumptions on a circuit of 1,000 gates."""
    generator, circuit = random.Random(1), Circuit()
    circuit.num_vars = 100
    for _ in range(1000):
        gate = generator.choice([circuit.both, circuit.both, circuit.differ])
        gate(*random_literals(generator, circuit.num_vars, 2))
    calls = [random_literals(generator, circuit.num_vars, 12) for _ in range(20_000)]

    def run(create):
        solver = create()
        solver.append_formula(circuit.clauses)
        answers = []
        for assumptions in calls:
            answers.append(solver.solve(assumptions))
            assert solver.get_model() if answers[-1] else solver.get_core()
        return answers

    return run


def unrolled_counter(target):
    """For each step of a 12-bit counter that adds 0 to 15: its clauses, and "it is at target"."""
    circuit, state = Circuit(), [-1] * 12
    for _ in range(target // 15 + 1):
        state = circuit.add(state, [circuit.fresh() for _ in range(4)] + [-1] * 8)
        reached = 1
        for position, bit in enumerate(state):
            reached = circuit.both(reached, bit if target >> position & 1 else -bit)
        yield circuit.clauses, reached
        circuit.clauses = []


def model_checking():
    """Unroll a counter until it can reach a value. Five values, since one search is luck."""
    problems = [list(unrolled_counter(target)) for target in (1000, 1500, 2000, 2500, 3000)]

    def shortest_path(solver, steps):
        for depth, (clauses, reached) in enumerate(steps, start=1):
            solver.append_formula(clauses)
            if solver.solve([reached]):
                return depth

    return lambda create: [shortest_path(create(), steps) for steps in problems]


def enumeration():
    """The first 100,000 models of a random formula of 50 variables."""
    generator = random.Random(1)
    clauses = [random_literals(generator, 50, 3) for _ in range(120)]

    def run(create):
        solver = create()
        solver.append_formula(clauses)
        return len(set(map(tuple, itertools.islice(solver.enum_models(), 100_000))))

    return run


def loading():
    """A million clauses from lists, and a first call that is refuted as soon as all are in."""
    literals = [literal for literal in range(-250_000, 250_001) if literal]
    drawn = random.Random(1).choices(literals, k=3_000_000)
    clauses = [drawn[start : start + 3] for start in range(0, len(drawn), 3)]

    def run(create):
        solver = create()
        solver.append_formula(clauses)
        return solver.solve([-literal for literal in clauses[-1]])

    return run


TASKS = {task.__name__: task for task in (small_calls, model_checking, enumeration, loading)}


def measure(task, name):
    run = TASKS[task]()
    gc.freeze()  # Collections would spend their time on the input.
    started = time.process_time()
    answer = run(SOLVERS[name])
    return time.process_time() - started, answer


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=", ".join(TASKS))
    tasks = parser.parse_args().tasks or list(TASKS)
    if unknown := set(tasks) - set(TASKS):
        parser.error(f"there is no task {min(unknown)!r}")
    print(f"{'':16}" + "".join(f"{name:>18}" for name in SOLVERS))
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        jobs = {
            task: {name: pool.submit(measure, task, name) for name in SOLVERS} for task in tasks
        }
        for task, row in jobs.items():
            peer_seconds, expected = row["cadical195"].result()
            cells = []
            for name, job in row.items():
                seconds, answer = job.result()
                if answer != expected:
                    raise SystemExit(f"{task}: {name} and cadical195 disagree")
                cells.append(f"{seconds:.2f} s {seconds / peer_seconds:5.2f}x")
            print(f"{task:16}" + "".join(f"{cell:>18}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
