"""What the tests of the incremental solver share: eager configs, plugins and checks."""

import io
import random
import shutil

import satkit
from satkit.formats.dimacs import read_dimacs
from satkit.plugins.preprocess import NAMES
from satkit.proofs import verify

SAT, UNSAT, UNKNOWN = satkit.Status.SAT, satkit.Status.UNSAT, satkit.Status.UNKNOWN
HAS_DRAT_TRIM = shutil.which("drat-trim") is not None
PREPROCESSORS = NAMES.split()


def solver_of(clauses, config="default", **options):
    solver = satkit.Solver(config, **options)
    solver.add_clauses(clauses)
    return solver


def restless(preprocessors=PREPROCESSORS, when="both", **more):
    """A config that restarts, deletes and simplifies after almost every conflict."""
    return {
        "search": {"simplify_interval": 1, "turn": 2, "check_edits": "all"},
        "restart": {"name": "luby", "interval": 1},
        "deletion": Forgetful,
        "preprocess": [{"name": name, "when": when, "effort": 100.0} for name in preprocessors],
        **more,
    }


class Forgetful(satkit.Deletion):
    def should_reduce(self):
        return self.state.stats.conflicts % 3 == 0

    def reduce(self, candidates):
        for clause in list(candidates)[::2]:
            candidates.delete(clause)


class Extender(satkit.Preprocessor):
    """Defines a fresh variable, and fixes a pure literal by a RAT step: later calls may collide."""

    def simplify(self, editor):
        free = [v for v in range(1, self.state.num_vars + 1) if self.state.is_free(v)]
        if not editor.can_extend or len(free) < 2:
            return
        fresh = editor.new_variable()
        for clause in [fresh, -free[0], -free[1]], [-fresh, free[0]], [-fresh, free[1]]:
            editor.add_rat(clause)
        for literal in (sign * v for v in free for sign in (1, -1)):
            if editor.can_remove(literal) and not editor.count(-literal):
                editor.add_rat([literal])
                return


def certified(solver, checker="builtin"):
    """Export the last answer and check it. Gives the formula's text and its clauses."""
    formula, proof = io.BytesIO(), io.BytesIO()
    solver.export(formula, proof)
    cnf = read_dimacs(io.BytesIO(formula.getvalue()), strict=True)
    if checker == "drat-trim" and not all(cnf):
        checker = "builtin"
    verdict = verify(cnf, proof.getvalue(), checker=checker, forward=checker == "builtin")
    assert verdict, verdict.reason
    return formula.getvalue().decode(), list(cnf)


def unit_closure(clauses, assumptions):
    """What unit propagation makes true, or None on a conflict."""
    true = set(assumptions)
    while not any(-literal in true for literal in true):
        rests = [{lit for lit in c if -lit not in true} for c in clauses if true.isdisjoint(c)]
        if not all(rests):
            return None
        units = {literal for rest in rests if len(rest) == 1 for literal in rest}
        if not units:
            return true
        true |= units
    return None


class Hidden(satkit.Propagator):
    """Enforces clauses that the solver was not given, by all means and at random moments.

    It also checks at each question that what it has been told is what the solver holds.
    """

    def __init__(self, clauses, seed=0):
        self.hidden = [list(dict.fromkeys(clause)) for clause in clauses]
        self.random = random.Random(seed)
        self.zeal = {way: self.random.choice([0, 0.3, 1]) for way in ("imply", "add", "decide")}
        self.unobserved = sorted({abs(literal) for clause in clauses for literal in clause})
        self.watched = set()
        self.late = self.random.random() < 0.3
        self.explained = 0

    def setup(self):
        self.trail, self.reasons = [], {}
        while self.unobserved and not self.late:
            self.observe_one()

    def observe_one(self):
        self.watched.add(self.unobserved[-1])
        self.observe([self.unobserved.pop()])

    def on_assign(self, literals, level):
        assert all(self.state.level(literal) == level for literal in literals)
        self.trail += literals

    def on_backtrack(self, literals, level):
        assert literals == [self.trail.pop() for _ in literals]
        assert self.state.decision_level() == level

    def true_literals(self):
        held = [literal for literal in self.state.trail() if abs(literal) in self.watched]
        assert sorted(held) == sorted(self.trail)
        return set(held)

    def wants_to(self, way):
        return self.random.random() < self.zeal[way]

    def usable(self):
        return [c for c in self.hidden if all(abs(literal) in self.watched for literal in c)]

    def propagate(self):
        true = self.true_literals()
        if self.unobserved and self.random.random() < 0.3:
            self.observe_one()
            return
        if self.usable() and self.wants_to("add") and self.random.random() < 0.3:
            self.add_clause(self.random.choice(self.usable()))
        given = set()
        for clause in self.usable():
            rest = [literal for literal in clause if -literal not in true] or clause[:1]
            if len(rest) == 1 and rest[0] not in true | given and self.wants_to("imply"):
                self.reasons[rest[0]] = clause
                given.add(rest[0])
                yield rest[0]

    def explain(self, literal):
        self.true_literals()
        self.explained += 1
        return self.reasons[literal]

    def decide(self):
        self.true_literals()
        free = [variable for variable in sorted(self.watched) if self.state.is_free(variable)]
        if free and self.wants_to("decide"):
            return self.random.choice(free) * self.random.choice([1, -1])
        return 0

    def check_model(self, model):
        assert set(model) == self.true_literals()
        if self.unobserved:
            self.observe_one()
            return False
        false = [clause for clause in self.hidden if set(model).isdisjoint(clause)]
        for clause in false[: self.random.choice([1, 1, 100])]:
            self.add_clause(clause)
        return not false
