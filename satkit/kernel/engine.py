"""Puts the kernel together, and takes it from one call to the next."""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.cpython.time import perf_counter
from cython.cimports.satkit.kernel.layout import FROZEN, SAT, UNKNOWN

from satkit.kernel.analyze import Analyzer
from satkit.kernel.database import Database
from satkit.kernel.dispatch import Dispatcher
from satkit.kernel.editor import Editor
from satkit.kernel.hooks import Plugin, Preprocessor
from satkit.kernel.minimize import Minimizer
from satkit.kernel.proof import ProofWriter
from satkit.kernel.reconstruction import Reconstruction
from satkit.kernel.search import Search
from satkit.kernel.simplifier import Account, Simplifier
from satkit.kernel.state import State
from satkit.kernel.stats import Stats
from satkit.kernel.status import Status
from satkit.kernel.trail import Trail
from satkit.kernel.turns import Turns
from satkit.kernel.wiring import ModePlugins, Profiler, Wiring
from satkit.support.deadline import Deadline
from satkit.support.errors import Stopped
from satkit.support.vector import IntVector


class Engine:
    """Its caller keeps the formula, as literals with a 0 after each clause, and only appends."""

    def __init__(
        self,
        modes: list[ModePlugins],
        preprocessors: list[Preprocessor],
        observers: list[Plugin],
        settings: Mapping[str, Any],
        *,
        seed: int,
        proof: ProofWriter,
        stats: Stats,
        final: bool,
        can_extend: bool,
        profiler: Profiler | None,
    ) -> None:
        self.stats = stats
        self.db = Database(proof, stats)
        self.trail: Trail = self.db.trail
        self.state = State(self.db, seed)
        self.wiring = Wiring(self.state, profiler)
        accounts = [
            Account(plugin, self.wiring.connect(plugin), settings["check_edits"])
            for plugin in preprocessors
        ]
        for observer in observers:
            self.wiring.connect(observer)
        wired = [self.wiring.mode(mode, [*preprocessors, *observers]) for mode in modes]
        self.plugins = Dispatcher(self.wiring, wired[0])
        self.reconstruction = Reconstruction(self.db, final)
        self.editor = Editor(self.state, self.reconstruction, can_extend)
        minimizer = Minimizer(self.db.arena, self.trail, settings["minimize"], settings["shrink"])
        self.search = Search(
            Analyzer(minimizer, stats, settings["update_glue"]),
            Simplifier(self.editor, self.plugins, accounts, settings),
            Turns(self.plugins, wired, settings["turn"]),
        )
        self.loaded = 0
        self.preprocessed = -1
        self.is_set_up = self.in_disarray = self.missed_unassignments = False

    def solve(
        self,
        formula: IntVector,
        num_vars: int,
        assumptions: list[int],
        constraint: list[int] | None,
        deadline: Deadline,
        conflict_limit: int | None,
        propagation_limit: int | None,
    ) -> int:
        """Gives the value of a Status."""
        started = perf_counter()
        try:
            try:
                self.search.limits.start(deadline, conflict_limit, propagation_limit)
                self.prepare(formula, num_vars, assumptions, constraint, deadline)
                status = self.run_search()
            except Stopped:
                self.in_disarray = True
                self.plugins.returned()
                status = UNKNOWN
            if status == SAT:
                self.reconstruction.extend_model()
            self.stats.fixed = self.trail.root_size()
            if self.is_set_up:
                self.plugins.tell("on_finish", (STATUSES[status],))
        except BaseException as error:
            self.in_disarray = True
            self.plugins.blame(error)
            raise
        finally:
            self.stats.seconds += perf_counter() - started
        return status

    def prepare(
        self,
        formula: IntVector,
        num_vars: int,
        assumptions: list[int],
        constraint: list[int] | None,
        deadline: Deadline,
    ) -> None:
        self.wiring.check_ownership()
        self.editor.deadline = deadline
        if self.in_disarray:
            self.recover()
        self.declare(num_vars)
        self.freeze(assumptions)
        self.freeze(constraint or [])
        level = self.search.assumptions.replace(assumptions, constraint)
        changed = self.loaded < formula.size or self.reconstruction.tainted
        changed = changed or self.search.told_vars < num_vars or self.search.simplifier.is_due()
        self.search.backtrack(0 if changed else level)
        if not self.trail.level:
            self.prepare_root(formula, deadline)

    def prepare_root(self, formula: IntVector, deadline: Deadline) -> None:
        with cython.nogil:
            self.load(formula, deadline)
        if not self.is_set_up:
            self.wiring.set_up()
            self.is_set_up = True
            self.search.next_sweep = self.db.arena.words.size
        self.search.tell_changes()
        if self.loaded > 2 * self.preprocessed:
            self.preprocessed = self.loaded
            self.search.simplifier.run("before")
        if self.search.simplifier.is_due():
            self.search.simplifier.run_between_restarts()
        self.search.tell_changes()
        if self.missed_unassignments:
            self.search.tell_free_variables()
            self.missed_unassignments = False
        self.db.watches.connect()

    def run_search(self) -> int:
        if self.wiring.interpreted:  # Taking the GIL back for each hook would cost more.
            return self.search.run()
        with cython.nogil:
            status = self.search.run()
        return status

    def declare(self, num_vars: int) -> None:
        if num_vars > self.db.user_vars:
            self.db.fit(num_vars)
            self.db.user_vars = self.state.num_vars = num_vars

    def load(self, formula: IntVector, deadline: Deadline) -> None:
        literals, end = formula.data, formula.size
        if self.reconstruction.stack.size or self.trail.num_eliminated:
            if self.db.has_stale_learned:
                self.db.delete_learned_with(0)
            for i in range(self.loaded, end):
                self.reconstruction.need(literals[i])
            self.missed_unassignments |= self.reconstruction.restore()
        count = 0
        while self.loaded < end:
            size = 0
            while literals[self.loaded + size]:
                size += 1
            self.db.add_input(literals + self.loaded, size)
            self.loaded += size + 1
            count += 1
            if not count & 0xFFF:
                deadline.check()

    def recover(self) -> None:
        """After an exception, rebuild all that can be derived from the clauses."""
        self.trail.backtrack(0, True)
        self.search.assumptions.on_backtrack(0)
        self.search.analyzer.recover()
        self.search.told_forced = self.trail.size
        self.db.occurrences.drop()
        self.db.disconnect()
        if self.db.has_stale_learned:
            self.db.delete_learned_with(0)
        self.missed_unassignments = True
        self.in_disarray = False
        if self.search.theory.active:
            self.search.theory.on_backtrack(0)

    def freeze(self, literals: list[int]) -> None:
        """Keep these variables in the formula from now on, and bring back those that have left."""
        for item in literals:
            literal = cython.cast(cython.int, item)
            self.trail.flags[abs(literal)] |= FROZEN
            self.reconstruction.need(literal)

    def set_wishes(self, frozen: list[int], phases: dict[int, int]) -> None:
        """Replace the frozen variables and the user's phases."""
        block = self.search.user_phase_table.fit(self.trail.num_vars)
        self.search.user_phases = cython.cast(cython.p_schar, block)
        flags = self.trail.flags
        for variable in range(1, self.db.user_vars + 1):
            flags[variable] &= ~FROZEN
            self.search.user_phases[variable] = 0
        self.freeze(frozen)
        for chosen, sign in phases.items():
            self.search.user_phases[chosen] = sign

    def can_take(self, formula: IntVector, num_vars: int, literals: list[int]) -> bool:
        """Whether to go on, or start afresh: a preprocessor's extensions may stand in the way."""
        if num_vars > self.db.user_vars and self.trail.num_vars > self.db.user_vars:
            return False
        if not self.editor.committed:
            return True
        for literal in literals:
            if abs(literal) > self.db.user_vars or not self.trail.flags[abs(literal)] & FROZEN:
                return False
        return self.loaded == formula.size

    def model(self) -> IntVector:
        model = IntVector()
        model.resize(self.db.user_vars)
        values = self.reconstruction.model
        for variable in range(1, self.db.user_vars + 1):
            model.data[variable - 1] = variable * values[variable]
        return model

    def core(self) -> list[int]:
        return [] if self.db.refuted else self.search.assumptions.core.tolist()

    def conclude_proof(self) -> None:
        """End the proof of a last call that failed under assumptions."""
        if not self.db.refuted:
            self.db.proof.add(cython.NULL, 0)


STATUSES = {status.value: status for status in Status}
