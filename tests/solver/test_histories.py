"""Random sequences of every call, with each answer compared with enumeration."""

import collections
import itertools
import os
from array import array

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

import satkit
from tests.checks import all_models, check_model, literals, random_ksat, truth_table, with_units
from tests.solver.helpers import (
    HAS_DRAT_TRIM,
    PREPROCESSORS,
    SAT,
    UNKNOWN,
    UNSAT,
    Extender,
    Hidden,
    certified,
    restless,
    unit_closure,
)

MAX_VARS = 12
SEEDS = st.integers(0, 2**16)
SOME_LITERALS = st.lists(literals(MAX_VARS), max_size=5)
SOME_VARIABLES = st.lists(st.integers(1, MAX_VARS), max_size=6, unique=True)
seen = collections.Counter()


class History(RuleBasedStateMachine):
    @initialize(
        preprocessors=st.permutations([*PREPROCESSORS, Extender]),
        count=st.integers(1, len(PREPROCESSORS) + 1),
        when=st.sampled_from(["both", "between"]),
        proof_format=st.sampled_from(["binary", "text", "lrat"]),
        num_hidden=st.sampled_from([0, 0, 0, 1, 2]),
        seed=SEEDS,
    )
    def create(self, preprocessors, count, when, proof_format, num_hidden, seed):
        parts = [
            random_ksat(10, 7, 3, seed + n) + random_ksat(10, 1, 1 + seed % 2, seed - n)
            for n in range(1, num_hidden + 1)
        ]
        self.hidden = [clause for part in parts for clause in part]
        propagators = [Hidden(part, seed + n) for n, part in enumerate(parts)]
        config = restless(preprocessors[:count], when, propagator=propagators)
        self.solver = satkit.Solver(config, seed=seed, proof=True, proof_format=proof_format)
        self.clauses = random_ksat(10, 32 - len(self.hidden), 3, seed)
        self.solver.add_clauses(self.clauses)
        self.solver.unfreeze([10])
        self.enumeration = None

    def satisfiable(self, units=(), constraint=None):
        extra = [] if constraint is None else [constraint]
        return truth_table(with_units(self.clauses + self.hidden + extra, units), MAX_VARS) != 0

    def projected(self, over, assumptions):
        models = all_models(with_units(self.clauses + self.hidden, assumptions), MAX_VARS)
        return {tuple(model[variable - 1] for variable in over) for model in models}

    def check_certificate(self, assumptions, constraint=None):
        seen["certificates"] += 1
        outside = HAS_DRAT_TRIM and seen["certificates"] % 16 == 0
        _, exported = certified(self.solver, "drat-trim" if outside else "builtin")
        extra = with_units([], assumptions) + ([] if constraint is None else [constraint])
        count = len(exported) - len(extra)
        assert exported[count:] == extra
        assert all(clause in self.clauses or clause in self.hidden for clause in exported[:count])

    @rule(clause=st.lists(literals(MAX_VARS), min_size=2, max_size=5), is_unit=st.integers(0, 5))
    def add_clause(self, clause, is_unit):
        self.clauses.append(clause[:1] if is_unit == 5 else clause)
        self.solver.add_clause(self.clauses[-1])

    @rule(seed=SEEDS, flat=st.booleans())
    def add_clauses(self, seed, flat):
        clauses = random_ksat(MAX_VARS, 4, 3, seed)
        self.clauses += clauses
        self.solver.add_clauses(
            array("i", [item for clause in clauses for item in [*clause, 0]]) if flat else clauses
        )

    @rule(wrong=st.sampled_from([0, True, 1.0, "1"]))
    def add_nonsense(self, wrong):
        before = self.solver.num_vars, self.solver.num_clauses
        with pytest.raises(satkit.InputError):
            self.solver.add_clauses([[MAX_VARS + 1], [1, wrong]])
        assert (self.solver.num_vars, self.solver.num_clauses) == before

    @precondition(lambda self: self.solver.num_vars < MAX_VARS)
    @rule()
    def new_var(self):
        assert self.solver.num_vars + 1 == self.solver.new_var()

    @rule(
        calls=st.lists(SOME_LITERALS, min_size=1, max_size=4),
        constraint=st.none() | SOME_LITERALS,
        limit=st.sampled_from([{}, {}, {}, {"conflict_limit": 1}, {"propagation_limit": 5}]),
    )
    def solve(self, calls, constraint, limit):
        for number, rest in enumerate(calls):
            assumptions = calls[0][:number] + rest  # Some share a prefix.
            result = self.solver.solve(assumptions, constraint=constraint, **limit)
            seen[result.status] += 1
            if result.status is SAT:
                extra = [] if constraint is None else [constraint]
                clauses = with_units(self.clauses + self.hidden + extra, assumptions)
                check_model(clauses, result.model)
                assert len(result.model) == self.solver.num_vars
            elif result.status is UNSAT:
                assert result.core == [a for a in dict.fromkeys(assumptions) if a in result.core]
                assert not self.satisfiable(result.core, constraint)
                self.check_certificate(assumptions, constraint)
            else:
                assert limit
            seen["eliminated"] += result.stats.eliminated > 0

    @rule(assumptions=SOME_LITERALS)
    def interrupt(self, assumptions):
        self.solver.interrupt()
        if self.solver.solve(assumptions).status is not UNKNOWN:
            assert not self.satisfiable()
            self.solver.clear_interrupt()

    @rule(phases=SOME_LITERALS, cleared=st.none() | SOME_VARIABLES)
    def set_phases(self, phases, cleared):
        self.solver.clear_phases(cleared)
        self.solver.set_phases(phases)

    @rule(frozen=SOME_VARIABLES, melted=SOME_VARIABLES | st.just(range(1, 11)))
    def freeze(self, frozen, melted):
        self.solver.freeze(frozen)
        self.solver.unfreeze(melted)

    @rule(assumptions=SOME_LITERALS)
    def propagate(self, assumptions):
        true = self.solver.propagate(assumptions)
        expected = unit_closure(self.clauses, assumptions)
        if not self.hidden:
            assert (true if true is None else set(true)) == expected
        elif true is not None:
            assert set(true) >= expected
            assert not self.satisfiable(assumptions, [-literal for literal in true])

    @rule(assumptions=st.lists(literals(MAX_VARS), max_size=9, unique_by=abs))
    def minimal_core(self, assumptions):
        core = self.solver.minimal_core(assumptions)
        assert (core is None) == self.satisfiable(assumptions)
        if core is not None:
            assert set(core) <= set(assumptions)
            assert not self.satisfiable(core)
            assert all(self.satisfiable(set(core) - {literal}) for literal in core)

    @rule(over=st.none() | SOME_VARIABLES, assumptions=st.lists(literals(MAX_VARS), max_size=2))
    def all_models(self, over, assumptions):
        models = self.solver.models(over, assumptions=assumptions)
        found = [tuple(model) for model in itertools.islice(models, 100)]
        over = range(1, self.solver.num_vars + 1) if over is None else over
        expected = self.projected(over, assumptions)
        assert len(set(found)) == len(found) == min(100, len(expected))
        assert set(found) <= expected
        seen["models"] += len(found)

    @rule(over=SOME_VARIABLES, count=st.integers(1, 8))
    def some_models(self, over, count):
        """One enumeration goes on while the other calls come and go."""
        if self.enumeration is None:
            self.enumeration = self.solver.models(over), over, set()
        models, over, found = self.enumeration
        left = self.projected(over, []) - found
        batch = [tuple(model) for model in itertools.islice(models, count)]
        assert len(set(batch)) == len(batch) == min(count, len(left))
        assert set(batch) <= left
        found.update(batch)
        if len(batch) < count:
            self.enumeration = None

    def teardown(self):
        if hasattr(self, "solver"):
            stats = self.solver.stats
            seen["inprocessed"] += stats.simplifications > 8 and stats.conflicts > 1


def test_any_history_of_calls_gives_the_answers_of_enumeration():
    examples = int(os.environ.get("SATKIT_EXAMPLES", 120))
    run_state_machine_as_test(
        History, settings=settings(max_examples=examples, stateful_step_count=25)
    )
    for event in SAT, UNSAT, UNKNOWN, "eliminated", "inprocessed", "certificates", "models":
        assert seen[event] >= 10, seen
