"""The figures that describe a formula, from one pass over its literals."""

import cython

from satkit.formats.cnf import Cnf
from satkit.support.memory import Table


def features_of(cnf: Cnf) -> dict[str, float]:
    table = Table(1, True)
    seen = cython.cast(cython.p_char, table.fit(cnf.num_vars))
    for index in range(cnf.literals.size):
        seen[cnf.literals.data[index]] = 1
    positive = negative = 0
    for variable in range(1, cnf.num_vars + 1):
        positive += seen[variable]
        negative += seen[-variable]
    variables, clauses = cnf.num_vars, cnf.num_clauses
    return {  # Compiled, `/` between two C integers would round down.
        "variables": variables,
        "clauses": clauses,
        "density": float(clauses) / variables if variables else 0.0,
        "mean_clause_length": float(cnf.literals.size - clauses) / clauses if clauses else 0.0,
        "positive_variables": positive,
        "negative_variables": negative,
    }
