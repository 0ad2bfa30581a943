"""What is caught in a reference cycle is freed safely. It is the checked build that can tell."""

import gc
import weakref

import satkit
from satkit.formats.dimacs import as_cnf
from satkit.proofs.drat import DratChecker
from satkit.support.deadline import Deadline
from tests.checks import pigeonhole


class Ring:
    def __init__(self, *held):
        self.held = [*held, self]


def test_a_solver_and_a_checker_in_a_cycle_are_collected():
    solver = satkit.Solver({"search": {"simplify_interval": 1}})
    solver.add_clauses(pigeonhole(6))
    assert solver.solve().stats.simplifications > 1
    checker = DratChecker(as_cnf(pigeonhole(6)), Deadline(), False, False)
    ring = weakref.ref(Ring(solver, checker))
    del solver, checker
    gc.collect()
    assert ring() is None
