"""Formulas with the structure that preprocessors look for, and configs that make them fire."""

import itertools
import random

from hypothesis import strategies as st

from satkit.plugins.preprocess import NAMES

ALL = NAMES.split()
OPTIONS = {
    "subsumption": {"strengthen": [True, False], "max_size": [100, 3], "max_glue": [7, 0, 255]},
    "dp-elimination": {"bound": [16, 0, 2, "none"], "gates": [True, False], "max_size": [100, 4]},
    "probing": {"binaries": [0.05, 0.0, 10.0]},
    "vivification": {"max_glue": [7, 0, 255], "originals": [0.2, 0.0, 1.0]},
    "blocked-clauses": {"max_occurrences": [100, 2]},
}


def gate(kind, output, inputs):
    if kind == "and":
        return [[output, *(-x for x in inputs)], *([-output, x] for x in inputs)]
    if kind == "ite":
        c, t, e = inputs
        return [[-output, -c, t], [-output, c, e], [output, -c, -t], [output, c, -e]]
    members = [-output, *inputs]
    signs = itertools.product((1, -1), repeat=len(members))
    even = (each for each in signs if each.count(-1) % 2 == 0)
    return [[sign * x for sign, x in zip(each, members, strict=True)] for each in even]


def circuit(num_inputs, num_gates, num_constraints, seed):
    """Random gates, some of them twice, under random clauses."""
    generator = random.Random(seed)

    def draw(count, highest):
        return [generator.choice((v, -v)) for v in generator.sample(range(1, highest + 1), count)]

    shapes = [("and", 1), ("and", 2), ("and", 2), ("and", 3), ("xor", 2), ("xor", 3), ("ite", 3)]
    clauses, made = [], []
    for output in range(num_inputs + 1, num_inputs + num_gates + 1):
        kind, arity = generator.choice(shapes)
        fresh = kind, draw(arity, output - 1)
        made.append(generator.choice(made) if made and generator.random() < 0.2 else fresh)
        clauses += gate(made[-1][0], output, made[-1][1])
    sizes = generator.choices((2, 3, 4), weights=(1, 8, 1), k=num_constraints)
    return clauses + [draw(size, num_inputs + num_gates) for size in sizes]


circuits = st.builds(
    circuit, st.integers(4, 9), st.integers(0, 8), st.integers(0, 40), st.integers(0, 2**16)
)


@st.composite
def entries(draw):
    name = draw(st.sampled_from(ALL))
    choices = OPTIONS.get(name, {}) | {
        "when": ["between", "both", "before"],
        "effort": [100.0, 0.1, 0.001],
    }
    return {"name": name} | {key: draw(st.sampled_from(each)) for key, each in choices.items()}


def restless(preprocess, check_edits="none", head_start=1_000_000):
    """Restarts, reduces and simplifies every few conflicts."""
    return {
        "extends": "minisat",
        "restart": {"name": "luby", "interval": 1},
        "deletion": {"name": "glue", "interval": 8, "increment": 2},
        "preprocess": preprocess,
        "search": {"simplify_interval": 1, "check_edits": check_edits, "head_start": head_start},
    }


configs = st.builds(
    restless,
    st.lists(entries(), min_size=1, max_size=6),
    st.sampled_from(["all", "none"]),
    st.sampled_from([1_000_000, 2000]),
)
