"""User propagators: what they hear, what they may say, and what happens if they misbehave."""

import itertools
import random
from pathlib import Path
from runpy import run_path

import pytest

import satkit
from satkit.config.files import preset_names
from tests.checks import all_models, check_model, pigeonhole, random_ksat
from tests.solver.helpers import SAT, UNKNOWN, Extender, Hidden, certified, restless, solver_of

EXAMPLE = Path(__file__).parents[2] / "examples" / "hamiltonian.py"


def propagator(variables=(1, 2, 3), **methods):
    """A class called Mine with these methods, which observes these variables."""
    setup = {"setup": lambda self: self.observe(variables)}
    return type("Mine", (satkit.Propagator,), setup | methods)


def with_propagator(plugin, clauses=(), **options):
    return solver_of(clauses, {"propagator": plugin}, **options)


@pytest.mark.parametrize("config", [*({"extends": name} for name in preset_names()), restless()])
def test_half_of_a_formula_is_kept_in_a_propagator(config):
    explained = 0
    for seed in range(4):
        clauses = random_ksat(30, 128, seed=seed)
        hidden = Hidden(clauses[64:], seed)
        solver = solver_of(clauses[:64], config | {"propagator": hidden}, proof=True)
        if result := solver.solve():
            check_model(clauses, result.model)
        else:
            assert all(clause in clauses for clause in certified(solver)[1])
        explained += hidden.explained
    assert explained


def test_the_certificate_marks_its_clauses():
    def check_model(self, model):
        self.add_clause([-literal for literal in model[:2]])
        return False

    solver = with_propagator(propagator(check_model=check_model), [[1, 2]], proof=True)
    assert not solver.solve([3])
    text, clauses = certified(solver)
    assert text.startswith("c clauses 2 to 4: from a user propagator")
    assert sorted(clauses[1:4]) == [[-1, -2], [-1, 2], [1, -2]]


def test_a_bare_veto_forbids_just_those_values():
    odd = propagator(check_model=lambda self, model: sum(lit > 0 for lit in model) % 2 == 1)
    models = list(with_propagator(odd, [[3, 4]]).models())
    expected = [m for m in all_models([[3, 4]]) if sum(lit > 0 for lit in m[:3]) % 2]
    assert sorted(models) == sorted(expected)


class AtMostOne(satkit.Propagator):
    def __init__(self, variables):
        self.variables = variables
        self.observe(variables)

    def setup(self):
        self.chosen, self.asked = [], []

    def on_assign(self, literals, level):
        self.chosen += [literal for literal in literals if literal > 0]

    def on_backtrack(self, literals, level):
        self.chosen = [literal for literal in self.chosen if literal not in literals]

    def propagate(self):
        return [-v for v in self.variables if self.chosen and v != self.chosen[0]]

    def explain(self, literal):
        self.asked.append(literal)
        return [literal, -self.chosen[0]]


def test_reasons_are_asked_for_only_when_they_are_needed():
    constraint = AtMostOne(range(1, 101))
    solver = with_propagator(constraint, proof=True)
    assert [literal for literal in solver.solve([7]).model if literal > 0] == [7]
    assert constraint.asked == []
    assert solver.solve([7, 101, 50]).core == [7, 50]
    assert constraint.asked == [-50]
    assert certified(solver)[1] == [[-50, -7], [7], [101], [50]]


def test_several_propagators_and_solve_with_verification():
    holes = [AtMostOne(range(hole, 21, 4)) for hole in range(1, 5)]
    result = satkit.solve(pigeonhole(4)[:5], restless(propagator=holes), verify=True)
    assert not result
    assert result.checker
    with pytest.raises(satkit.InputError, match="export"):
        satkit.solve([], {"propagator": holes}, proof=True)


def test_a_reason_that_is_a_unit():
    late = propagator(
        propagate=lambda self: [-3] if self.state.decision_level() == 2 else [],
        explain=lambda self, literal: [-3],
    )
    solver = with_propagator(late, proof=True)
    assert 3 in solver.solve([1, 2, 3]).core
    certified(solver)
    assert solver.solve([3]).core == [3]


def test_an_empty_clause_refutes():
    solver = with_propagator(propagator(decide=lambda self: self.add_clause([])), proof=True)
    assert solver.solve([1]).core == []
    certified(solver)


def test_its_decisions_beat_user_phases():
    def decide(self):
        return next((-v for v in (1, 2) if self.state.is_free(v)), 0)

    solver = with_propagator(propagator(decide=decide))
    solver.set_phases([1, 2, 3])
    assert solver.solve([2]).model == [-1, 2, 3]


@pytest.mark.parametrize("preprocessors", [["dp-elimination"], [Extender, "dp-elimination"]])
def test_it_may_observe_eliminated_fixed_and_new_variables_in_mid_search(preprocessors):
    heard = []

    def check_model(self, model):
        if len(model) == 1:
            assert self.state.stats.eliminated
            self.observe([2, 4, 5, 9])
            self.add_clause([2])
            self.add_clause([-4, -9])
        return True

    plugin = propagator(
        [1], check_model=check_model, on_assign=lambda self, literals, level: heard.extend(literals)
    )
    solver = solver_of([[-2, 3], [-3, 4], [5]], restless(preprocessors, propagator=plugin))
    assert {2, 3, 4, 5, -9} <= set(solver.solve().model)
    assert {2, 4, 5, -9} <= set(heard)


def test_it_may_observe_and_add_clauses_between_calls():
    plugin = propagator([1])()
    solver = solver_of([[-1, 2], [-2, 3]], restless(propagator=plugin))
    assert solver.solve([1])
    plugin.observe([3])
    plugin.add_clause([-3])
    assert solver.solve([1]).core == [1]


def test_an_instance_starts_afresh_in_another_solver():
    class Everything(satkit.Propagator):
        def setup(self):
            self.observe(range(1, self.state.num_vars + 1))

    plugin = Everything()
    first = with_propagator(plugin, [[1, 9]])
    assert first.solve()
    plugin.add_clause([-1])
    assert with_propagator(plugin, [[1]]).solve().model == [1]
    with pytest.raises(satkit.PluginError, match="serves another solver"):
        first.solve()


def test_limits_stop_a_propagator_that_vetoes_for_ever():
    never = propagator(range(1, 60), check_model=lambda self, model: False)
    greedy = propagator(propagate=lambda self: self.observe([self.state.num_vars + 1]))
    assert with_propagator(never).solve(conflict_limit=100).status is UNKNOWN
    for plugin in never, greedy:
        assert with_propagator(plugin).solve(time_limit=0.05).status is UNKNOWN


def implies(reason):
    return {
        "propagate": lambda self: [2, 3] if self.state.value(1) > 0 else [],
        "explain": lambda self, literal: reason,
    }


def vetoes_in_vain(self, model):
    self.add_clause(model)
    return False


@pytest.mark.parametrize(
    ("methods", "complaint"),
    [
        ({"propagate": lambda self: [4]}, r"propagate\(\).*does not observe variable 4"),
        ({"propagate": lambda self: [2**70]}, "does not observe"),
        ({"propagate": lambda self: 2}, "expected an iterable of literals, not 2"),
        ({"propagate": lambda self: [0]}, "0 is not a literal"),
        ({"propagate": lambda self: [True]}, "True is not a literal"),
        ({"propagate": lambda self: [2]}, r"must define explain"),
        (implies(None), r"explain\(\).*expected an iterable"),
        (implies([-1]), "does not hold the literal 2"),
        (implies([2, 1]), "holds 1, which was not false"),
        (implies([2, -3]), "holds -3, which was not false when it propagated 2"),
        (implies([2, -2]), "holds -2"),
        (implies([2, 4]), "does not observe variable 4"),
        ({"on_assign": lambda self, *_: self.add_clause([4])}, r"on_assign\(\).*variable 4"),
        ({"decide": lambda self: self.observe([1.0])}, r"decide\(\).*1.0 is not a literal"),
        ({"decide": lambda self: -1}, "decided -1, which is assigned"),
        ({"decide": lambda self: 4}, "does not observe"),
        ({"decide": lambda self: "2"}, "'2' is not a literal"),
        ({"check_model": lambda self, model: None}, "None instead of True or False"),
        ({"check_model": lambda self, model: [-1]}, "instead of True or False"),
        ({"check_model": vetoes_in_vain}, "only clauses that hold"),
    ],
)
def test_a_misbehaving_propagator_is_named(methods, complaint):
    solver = with_propagator(propagator(**methods), [[4, 5]])
    for _ in range(2):
        with pytest.raises(satkit.PluginError, match=f"propagator plugin 'Mine'.*{complaint}"):
            solver.solve([1, -2] if "explain" in methods else [1])


def test_a_huge_observed_variable_is_refused():
    with pytest.raises(satkit.InputError, match="propagator observes"):
        with_propagator(propagator([10**8])).solve()


def test_a_propagator_cannot_call_its_solver():
    solver = with_propagator(propagator(propagate=lambda self: solver.add_clause([1])))
    with pytest.raises(satkit.PluginError, match=r"'Mine', in propagate\(\).*cannot call back"):
        solver.solve()


@pytest.mark.parametrize(
    "hook", ["setup", "on_assign", "on_backtrack", "propagate", "explain", "decide", "check_model"]
)
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_its_own_exception_comes_through_and_the_solver_goes_on(hook, kind):
    """The exception is not masked by another, and a note names the plugin and the hook."""
    calls = itertools.count()

    def faulty(self, *arguments):
        answer = getattr(Hidden, hook)(self, *arguments)
        if next(calls) in (0, 2, 5):
            raise kind
        return answer

    clauses = random_ksat(12, 36, seed=3)
    plugin = type("Faulty", (Hidden,), {hook: faulty})(clauses[15:])
    plugin.zeal, plugin.late = {"imply": 0.7, "add": 0, "decide": 0.3}, False
    solver = solver_of(clauses[:15], restless(propagator=plugin))
    models, found, errors = solver.models(range(1, 13)), [], []
    while found[-1:] != [None]:
        try:
            found.append(next(models, None))
        except kind as error:
            errors.append(error)
    assert sorted(found[:-1]) == sorted(all_models(clauses))
    assert errors
    if kind is ZeroDivisionError:
        assert errors[0].__notes__ == [f"raised by the propagator plugin 'Faulty', in {hook}()"]


def test_a_config_names_a_registered_propagator(tmp_path):
    (tmp_path / "fixer.py").write_text(
        "import satkit\n"
        "class Fixer(satkit.Propagator):\n"
        "    literal = satkit.Option(1, 'what to make true')\n"
        "    def setup(self):\n"
        "        self.observe([self.literal])\n"
        "        self.add_clause([self.literal])\n"
        "@satkit.hookimpl\n"
        "def satkit_propagator():\n"
        "    return {'fixer': Fixer}\n"
    )
    satkit.load_plugin(tmp_path / "fixer.py")
    config = satkit.Config.load("default", ["propagator+=fixer", "propagator.fixer.literal=-2"])
    (tmp_path / "c.toml").write_text(config.to_toml())
    assert satkit.Config.load(tmp_path / "c.toml") == config != satkit.Config.load()
    result = satkit.solve([[1, 2]], tmp_path / "c.toml")
    assert (result.status, result.model) == (SAT, [1, -2])


def test_hamiltonian_cycles_against_brute_force(capsys):
    find = run_path(str(EXAMPLE), run_name="__main__")["hamiltonian_cycle"]
    tour, petersen = capsys.readouterr().out.splitlines()
    assert len(set(tour.split(":")[1].split())) == 64
    assert petersen.endswith("None")
    outcomes = set()
    for seed in range(40):
        edges = random.Random(seed).sample(list(itertools.combinations(range(7), 2)), 10)
        vertices = sorted({vertex for edge in edges for vertex in edge})

        def is_cycle(order, edges=edges):
            steps = itertools.pairwise([*order, order[0]])
            return all(tuple(sorted(step)) in edges for step in steps)

        cycle = find(edges)
        orders = ((vertices[0], *rest) for rest in itertools.permutations(vertices[1:]))
        assert (cycle is not None) == any(map(is_cycle, orders))
        assert cycle is None or (sorted(cycle) == vertices and is_cycle(cycle))
        outcomes.add(cycle is None)
    assert outcomes == {True, False}


def test_variables_that_only_a_propagator_has_are_known_before_the_first_search():
    assert with_propagator(propagator(), [[1, 2]]).new_var() == 4
    models = with_propagator(propagator(), [[1, 2]]).models()
    assert sorted(models) == sorted(all_models([[1, 2]], 3))
