"""Programs that are built on PySAT, with satkit installed in its place."""

import pysat.solvers
import pytest
from pysat.examples.hitman import Hitman
from pysat.examples.lsu import LSU
from pysat.examples.musx import MUSX
from pysat.examples.optux import OptUx
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.process import Processor
from pysat.solvers import Glucose3, Solver

import satkit
from satkit.compat.pysat import install, uninstall
from tests.checks import check_model, pigeonhole, random_ksat


@pytest.fixture
def searches():
    """The statuses with which satkit's searches end. A test fails if there is none."""
    statuses = []

    class Witness(satkit.Observer):
        def on_finish(self, status):
            statuses.append(status)

    with install({"observer": [Witness]}):
        yield statuses
    assert statuses


def weighted(weights=True):
    formula = WCNF()
    for number, clause in enumerate(random_ksat(6, 26, 2, seed=3)):
        formula.append(clause, weight=1 + number % 4 * weights)
    return formula


def rc2():
    with RC2(weighted()) as solver:
        solver.compute()
        return solver.cost


def lsu():
    with LSU(weighted(False)) as solver:
        solver.solve()
        return solver.cost


def musx():
    formula = WCNF()
    for clause in [[7, 8], *pigeonhole(2), [-7]]:
        formula.append(clause, weight=1)
    with MUSX(formula, verbosity=0) as extractor:
        return sorted(extractor.compute())


def hitman():
    with Hitman([[1, 2, 3], [1, 4], [5, 6, 7], [2, 7]], htype="sorted") as hitter:
        return sorted(map(sorted, hitter.enumerate()))


def optux():
    with OptUx(weighted()) as extractor:
        extractor.compute()
        return extractor.cost


@pytest.mark.parametrize("program", [rc2, lsu, musx, hitman, optux])
def test_pysats_programs_get_the_same_answers(program, request):
    expected = program()
    request.getfixturevalue("searches")
    assert program() == expected


@pytest.mark.no_sanitizers
def test_cpmpy_solves_on_satkit(searches):
    import cpmpy

    x = cpmpy.intvar(1, 4, shape=4)
    model = cpmpy.Model(cpmpy.AllDifferent(x), 3 * x[0] + 2 * x[1] + x[2] == 20)
    assert model.solve(solver="pysat") and list(x.value()) == [4, 3, 2, 1]


def test_the_processor_simplifies_and_restores(searches):
    clauses = random_ksat(20, 60)
    with Processor(clauses) as processor:
        solver = Solver(bootstrap_with=processor.process(freeze=[1]))
        assert solver.solve([1])
        model = processor.restore(solver.get_model())
    check_model([*clauses, [1]], model)


def is_ours(solver):
    return isinstance(solver, satkit.compat.pysat.Solver)


def test_it_reaches_every_class_and_can_be_undone():
    class Mine(Glucose3):
        def solve(self, assumptions=()):
            return ["mine", super().solve(assumptions)]

    with install() as outer:
        made = [Solver(name="cd15"), Glucose3([[1]]), Mine([[1], [-1]])]
        with install("minisat") as inner:
            assert Solver()._solver.config == satkit.Config.load("minisat")
        with pytest.raises(pysat.solvers.NoSuchSolverError):
            Solver(name="unheard of")
        assert is_ours(Solver())
    assert (outer.solvers, inner.solvers) == (4, 1) and all(map(is_ours, made))
    assert isinstance(made[1], Glucose3) and made[1].solve() and made[2].solve() == ["mine", False]
    assert not any(map(is_ours, [Solver(), Glucose3(), Mine()]))
    install()
    install()
    uninstall()
    assert not is_ours(Solver()) and Solver(bootstrap_with=[[1]]).solve()


def test_a_solver_may_name_its_own_config():
    with install():
        assert Glucose3(config="minisat")._solver.config == satkit.Config.load("minisat")
