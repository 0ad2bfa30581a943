"""Solves by a classical procedure in place of the kernel, with the same checks around it."""

from time import perf_counter
from typing import Any

from satkit.classical.log import Log
from satkit.classical.procedures import plain_clauses, run_procedure
from satkit.config import Config
from satkit.formats.cnf import Cnf
from satkit.kernel.stats import FIELDS, Stats
from satkit.kernel.status import Status
from satkit.solver.job import Job, with_units
from satkit.solver.result import Result
from satkit.support.deadline import Deadline
from satkit.support.errors import VerificationError


class ProcedureJob(Job):
    tracks_lines = True

    def __init__(self, algorithm: str, **request: Any) -> None:
        super().__init__(**request)
        self.algorithm = algorithm

    def admit(self, cnf: Cnf, deadline: Deadline) -> None:
        self.clauses = plain_clauses(self.algorithm, cnf, Log(deadline))

    def search(
        self, config: Config, cnf: Cnf, assumptions: list[int], deadline: Deadline, proof_log: Any
    ) -> Result:
        log, began = Log(deadline, proof_log), perf_counter()
        try:
            clauses = [*self.clauses, *((literal,) for literal in assumptions)]
            model = run_procedure(self.algorithm, clauses, cnf.num_vars, log)
        finally:
            self.stats = stats_of(log, perf_counter() - began)
        if model is None:
            return Result(Status.UNSAT, self.stats, None, list(dict.fromkeys(assumptions)))
        check_model(self.algorithm, with_units(cnf, assumptions), model)
        return Result(Status.SAT, self.stats, model)


def check_model(algorithm: str, cnf: Cnf, model: list[int]) -> None:
    if (falsified := cnf.first_falsified(model)) >= 0:
        raise VerificationError(
            f"the model of {algorithm} does not satisfy clause {falsified + 1}, so it is withheld"
        )


def stats_of(log: Log, seconds: float) -> Stats:
    stats = Stats()
    counts = {**vars(log), "seconds": seconds}
    stats.__setstate__(tuple(counts.get(name, 0) for name in FIELDS))
    return stats
