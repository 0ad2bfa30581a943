"""One formula in one kernel. No model leaves it unchecked."""

import operator
from typing import Any

import cython
from cython.cimports.satkit.kernel.layout import SAT, UNSAT

from satkit.config import Choice, Config
from satkit.config.model import MODE_HOOKS
from satkit.formats.cnf import Cnf
from satkit.kernel.engine import Engine
from satkit.kernel.proof import ProofWriter
from satkit.kernel.stats import Stats
from satkit.kernel.status import Status
from satkit.kernel.wiring import ModePlugins
from satkit.solver.result import Result
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError, VerificationError


class Session:
    def __init__(
        self, config: Config, cnf: Cnf, *, final: bool, proof_log: Any = None, profiler: Any = None
    ) -> None:
        """`final` promises a single call of `solve`. `cnf` may grow between calls."""
        self.config = config
        self.cnf = cnf
        self.final = final
        self.proof_log = proof_log
        self.profiler = profiler
        self.stats = Stats()
        self.frozen: set[int] = set()
        self.phases: dict[int, int] = {}
        self.start(can_extend=True)

    def start(self, can_extend: bool) -> None:
        log = self.proof_log
        self.writer = ProofWriter() if log is None else ProofWriter(log.write, log.binary)
        self.engine = Engine(
            create_modes(self.config),
            [choice.create() for choice in self.config.preprocess],
            [choice.create() for choice in self.config.observers],
            self.config.search,
            seed=self.config.seed & 0xFFFFFFFFFFFFFFFF,
            proof=self.writer,
            stats=self.stats,
            final=self.final,
            can_extend=can_extend,
            profiler=self.profiler,
        )
        self.wishes_changed = bool(self.frozen or self.phases)

    def change_wishes(self) -> None:
        """Call after changing `frozen`, or `phases` (a sign by variable)."""
        self.wishes_changed = True

    def ready(self, literals: list[int]) -> None:
        """Make the kernel fit for the formula as it now is, and for these assumptions."""
        wanted = [*literals, *self.frozen] if self.wishes_changed else literals
        if not self.engine.can_take(self.cnf.literals, self.cnf.num_vars, wanted):
            if self.proof_log is not None:
                self.proof_log.start_over()
            self.stats.eliminated = 0
            self.start(can_extend=False)
        if self.wishes_changed:
            self.engine.declare(self.cnf.num_vars)
            self.engine.set_wishes(list(self.frozen), self.phases)
            self.wishes_changed = False

    def solve(
        self,
        assumptions: list[int],
        constraint: list[int] | None,
        deadline: Deadline,
        conflict_limit: int | None,
        propagation_limit: int | None,
    ) -> Result:
        """The literals have been checked, and `cnf.num_vars` covers them."""
        self.ready(assumptions + constraint if constraint else assumptions)
        status = self.engine.solve(
            self.cnf.literals,
            self.cnf.num_vars,
            assumptions,
            constraint,
            deadline,
            conflict_limit,
            propagation_limit,
        )
        if status == UNSAT and self.final:
            self.engine.conclude_proof()
        if self.writer.size:
            self.writer.write_out()
        if status == SAT:
            self.check_model(assumptions, constraint)
            result = Result(Status.SAT, self.stats.snapshot(), self.engine.model())
        elif status == UNSAT:
            result = Result(Status.UNSAT, self.stats.snapshot(), None, self.engine.core())
        else:
            result = Result(Status.UNKNOWN, self.stats.snapshot())
        if self.profiler is not None:
            result.profile = self.profiler.rows()
        return result

    def check_model(self, assumptions: list[int], constraint: list[int] | None) -> None:
        values = self.engine.reconstruction.model
        with cython.nogil:
            falsified = self.cnf.first_falsified_by(values)
        if falsified >= 0:
            raise wrong_model(f"clause {falsified + 1} of the input")
        for literal in assumptions:
            if values[cython.cast(cython.int, literal)] <= 0:
                raise wrong_model(f"the assumption {literal}")
        if constraint is not None:
            for literal in constraint:
                if values[cython.cast(cython.int, literal)] > 0:
                    break
            else:
                raise wrong_model("the constraint")


def wrong_model(what: str) -> VerificationError:
    return VerificationError(
        f"the model found does not satisfy {what}, so it is withheld; "
        'to find the preprocessor at fault, set search.check_edits = "all"'
    )


def create_modes(config: Config) -> list[ModePlugins]:
    """Modes that hold the same choice share one instance of its plugin."""
    instances: dict[Choice, Any] = {}
    modes = []
    for mode in config.modes:
        choices = [getattr(mode, hook) for hook in MODE_HOOKS]
        for choice in choices:
            if choice not in instances:
                instances[choice] = choice.create()
        modes.append(ModePlugins(mode.name, mode.share, *[instances[each] for each in choices]))
    return modes


def check_limit(limit: Any, name: str) -> int | None:
    if limit is None:
        return None
    if isinstance(limit, bool) or not hasattr(limit, "__index__") or limit < 0:
        raise InputError(f"{name} must be an integer, 0 or more, not {limit!r}")
    return operator.index(limit)


def start_deadline(seconds: Any) -> Deadline:
    if seconds is None:
        return Deadline()
    if isinstance(seconds, bool) or not hasattr(seconds, "__float__") or not seconds >= 0:
        raise InputError(f"time_limit must be a number of seconds, 0 or more, not {seconds!r}")
    return Deadline(float(seconds))


def check_assumed(cnf: Cnf, literals: Any, what: str, relaxed: bool = False) -> list[int]:
    """The literals as a list. Their variables now count as the formula's."""
    checked = cnf.check_literals(literals, what, relaxed)
    for item in checked:
        literal = cython.cast(cython.int, item)
        cnf.num_vars = max(cnf.num_vars, abs(literal))
    return checked
