"""Troubles that users know from other solvers, and the test that rules out each one here.

 1 limits in every config          test_each_limit_gives_unknown_in_every_config
 2 Ctrl-C leaves a usable solver   test_ctrl_c_in_a_limited_call_and_in_an_enumeration
 3 compiled loops see Ctrl-C       test_a_solver_is_usable_after_ctrl_c
 4 time limits hold in each stage  test_time_runs_out_while_simplifying
 5 no proof stays in a buffer      test_a_proof_is_in_an_open_file_when_solve_returns
 6 proofs under any plugins        test_every_preset_proves_in_the_users_numbering
 7 a certificate for each call     test_drat_trim_accepts_each_call_under_assumptions
 8 LRAT is fuzzed                  test_lrat_proofs
 9 LRAT from one command           test_lrat_check_accepts_the_lrat
10 checkers reject bad proofs      test_bad_proofs
11 0 is refused on entry           test_a_wrong_literal_is_refused_at_once_and_changes_nothing
12 any iterable is a clause        test_clauses_come_in_many_shapes
13 a huge variable is refused      test_a_wrong_literal_is_refused_at_once_and_changes_nothing
14 % ends a file                   test_harmless_forms_read_as_the_clean_file
15 variables past the header       test_variables_past_the_header_are_explained_and_kept
16 arrays load in bulk             test_an_array_loads_without_a_python_loop
17 models cover unused variables   test_a_model_covers_every_variable_that_was_declared
18 enumeration blocks nothing      test_enumerating_leaves_the_solver_as_it_was
19 a core is never None            test_a_core_holds_assumptions_as_they_were_passed
20 limited calls have cores        test_a_limited_call_has_a_core_too
21 cores keep their signs          test_a_core_holds_assumptions_as_they_were_passed
22 some variables go first         test_chosen_variables_are_decided_first
23 a branching order of one's own  test_the_highest_plugin
24 restricted branching is safe    test_restricted_branching_gives_no_wrong_answer
25 user phases are obeyed          test_user_phases_beat_the_phase_plugin_and_the_preprocessors
26 a propagator's own exception    test_its_own_exception_comes_through_and_the_solver_goes_on
27 short learned clauses on tap    test_an_observer_hears_of_short_learned_clauses
28 small calls stay small          test_a_call_does_no_work_for_what_it_shares_with_the_last
29 a seed for each solver          test_solvers_repeat_exactly_and_do_not_disturb_each_other
30 a run can be repeated           test_verbose_prints_a_config_that_loads_as_the_same
31 processes, and no manual delete test_formulas_configs_and_results_pickle
32 no leaks                        test_a_hundred_thousand_solvers_leave_nothing_behind
"""

import io
import re
import signal
import threading
from array import array
from pathlib import Path

import pytest

import satkit
from satkit.compat.pysat import Solver as PySatSolver
from satkit.config.files import preset_names
from tests.checks import is_satisfiable, pigeonhole, random_ksat, refuted_by_search, solve_checked
from tests.solver.helpers import solver_of


def test_the_tests_listed_above_exist():
    sources = "".join(path.read_text() for path in Path(__file__).parent.rglob("test_*.py"))
    listed = re.findall(r"test_\w+", __doc__)
    assert len(listed) == 32
    assert [name for name in listed if f"def {name}(" not in sources] == []


def test_ctrl_c_in_a_limited_call_and_in_an_enumeration():
    solver = PySatSolver(bootstrap_with=[[-1, -15], *refuted_by_search(210)])
    solver.conf_budget(1)
    solver.solve_limited()  # The preprocessors are imported now: an import can drop an interrupt.
    solver.conf_budget(-1)
    for call in solver.solve_limited, lambda: list(solver.enum_models()):
        timer = threading.Timer(0.02, signal.raise_signal, [signal.SIGINT])
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
        timer.join()
        assert (solver.solve([1, 15]), solver.get_core()) == (False, [1, 15])


@pytest.mark.parametrize("preset", preset_names())
def test_every_preset_proves_in_the_users_numbering(preset):
    scattered = [[37 * literal for literal in clause] for clause in pigeonhole(4)]
    assert not solve_checked(scattered, preset)


def test_variables_past_the_header_are_explained_and_kept():
    with pytest.warns(satkit.InputWarning, match="header"):
        solver = solver_of(io.BytesIO(b"p cnf 2 2\n1 0\n7 0\n"))
    model = solver.solve().model
    assert (len(model), model[0], model[6]) == (7, 1, 7)


def test_an_array_loads_without_a_python_loop():
    class Opaque(array):
        __iter__ = __getitem__ = None

    assert solver_of(Opaque("i", [1, 2, 0, -1, 0])).solve().model == [-1, 2]


def test_chosen_variables_are_decided_first():
    decided = []

    class Diary(satkit.Observer):
        def on_decide(self, literal):
            decided.append(abs(literal))

    config = {"decision": {"name": "priority", "variables": [7, 3, 5]}, "observer": Diary}
    assert solver_of([range(1, 10)], config).solve()
    assert decided[:3] == [7, 3, 5]


def test_restricted_branching_gives_no_wrong_answer():
    class OnlyTheFirst(satkit.Decision):
        def pick(self):
            return 1 if self.state.is_free(1) else 0

    for seed in range(20):
        clauses = random_ksat(12, 55, seed=seed)
        assert bool(solve_checked(clauses, {"decision": OnlyTheFirst})) == is_satisfiable(clauses)


def test_an_observer_hears_of_short_learned_clauses():
    class Listener(satkit.Observer):
        def setup(self):
            self.clauses = []

        def on_learn(self, clause):
            self.clauses.append(clause.tolist())

    picky, greedy = Listener(max_length=3), Listener()
    result = solver_of(refuted_by_search(30), {"observer": [picky, greedy]}).solve()
    assert len(greedy.clauses) == result.stats.learned > len(picky.clauses) > 0
    assert picky.clauses == [clause for clause in greedy.clauses if len(clause) <= 3]
