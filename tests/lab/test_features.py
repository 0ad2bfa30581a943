import pytest
from hypothesis import given
from hypothesis import strategies as st

from satkit.formats.dimacs import as_cnf
from satkit.lab.features import features_of


@given(st.lists(st.lists(st.integers(-40, 40).filter(bool), max_size=5), max_size=12))
def test_features_equal_their_definitions(clauses):
    literals = [literal for clause in clauses for literal in clause]
    variables = max(map(abs, literals), default=0)
    assert features_of(as_cnf(clauses)) == {
        "variables": variables,
        "clauses": len(clauses),
        "density": pytest.approx(len(clauses) / variables if variables else 0),
        "mean_clause_length": pytest.approx(len(literals) / max(1, len(clauses))),
        "positive_variables": len({literal for literal in literals if literal > 0}),
        "negative_variables": len({literal for literal in literals if literal < 0}),
    }
