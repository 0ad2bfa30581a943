"""Whatever a third party does with the editor, the answer is right and its proof holds."""

import io

from hypothesis import given, settings
from hypothesis import strategies as st

import satkit
from satkit.proofs import verify
from tests.checks import (
    check_model,
    formulas,
    is_satisfiable,
    literals,
    solve_checked,
    with_units,
)
from tests.plugins.preprocess.structured import circuits, entries, restless, searches, seeds
from tests.plugins.preprocess.vandal import EDITS, OUTCOMES, Vandal

any_formula = st.one_of(circuits, formulas(), searches)
kinds = st.lists(st.sampled_from(EDITS.split()), min_size=1, max_size=5).map(" ".join)
vandals = st.fixed_dictionaries(
    {
        "name": st.just(Vandal),
        "seed": seeds,
        "edits": st.sampled_from([30, 5, 100]),
        "kinds": st.one_of(st.just(EDITS), kinds),
        "when": st.sampled_from(["both", "between"]),
        "effort": st.just(100.0),
    }
)


@st.composite
def configs(draw):
    """Built-in preprocessors run unaudited around it, as they do by default."""
    others = st.lists(entries(), max_size=2)
    return restless([*draw(others), draw(vandals), *draw(others)], "third-party")


def test_in_a_single_solve():
    OUTCOMES.clear()

    @settings(max_examples=120)
    @given(any_formula, configs(), st.one_of(st.just([]), st.lists(literals(8), max_size=2)))
    def run(clauses, config, assumed):
        result = solve_checked(clauses, config, assumed)
        assert bool(result) == is_satisfiable(clauses, assumed)
        assert result or not is_satisfiable(clauses, result.core)

    run()
    for kind in EDITS.split():
        assert OUTCOMES[kind, "done"] >= 10, kind
        assert OUTCOMES[kind, "refused"] >= 10 or kind == "units", kind


@settings(max_examples=70)
@given(any_formula, configs(), st.data())
def test_in_a_solver_that_is_asked_again(clauses, config, data):
    proved = data.draw(st.booleans())
    solver, given_so_far = satkit.Solver(config, proof=proved), []
    cuts = sorted(data.draw(st.lists(st.integers(0, len(clauses)), max_size=3)))
    for cut in [*cuts, len(clauses)]:
        more = clauses[len(given_so_far) : cut]
        given_so_far += more
        solver.add_clauses(more)
        wish = data.draw(st.sampled_from([solver.freeze, solver.unfreeze]))
        wish(data.draw(st.lists(st.integers(1, 12), max_size=3)))
        for assumed in data.draw(st.lists(st.lists(literals(12), max_size=2), max_size=3)):
            result = solver.solve(assumed)
            assert bool(result) == is_satisfiable(given_so_far, assumed)
            if result:
                check_model(with_units(given_so_far, assumed), result.model)
            else:
                assert not is_satisfiable(given_so_far, result.core)
            if proved and not result:
                formula, proof = io.BytesIO(), io.BytesIO()
                solver.export(formula, proof)
                formula.seek(0)
                verdict = verify(formula, proof.getvalue(), checker="builtin", forward=True)
                assert verdict, verdict.reason
