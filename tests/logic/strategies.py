"""Random formulas, each paired with its meaning as a Python function, made independently."""

import itertools

from hypothesis import strategies as st

from satkit import logic

NAMES = ["a", "b", "c", "x[1]", "and", 'two "words"\n']
BINARY = [
    (lambda f, g: f & g, lambda p, q: p and q),
    (lambda f, g: f | g, lambda p, q: p or q),
    (lambda f, g: f ^ g, lambda p, q: p != q),
    (lambda f, g: f >> g, lambda p, q: q or not p),
    (logic.iff, lambda p, q: p == q),
]
COUNTING = [(logic.at_most, int.__le__), (logic.at_least, int.__ge__), (logic.exactly, int.__eq__)]


def assignments(names):
    rows = itertools.product([False, True], repeat=len(names))
    return [dict(zip(names, row, strict=True)) for row in rows]


@st.composite
def formulas(draw):
    """Each new part is made of earlier ones, so that many are shared."""
    parts = [(logic.TRUE, lambda _: True), (logic.FALSE, lambda _: False)]
    parts += [(logic.var(name), lambda values, name=name: values[name]) for name in NAMES]
    for _ in range(draw(st.integers(1, 9))):
        makers = [(1, lambda f: ~f, lambda p: not p), (3, logic.ite, lambda p, q, r: q if p else r)]
        makers += [(2, *pair) for pair in BINARY]
        size, k = draw(st.integers(0, 4)), draw(st.integers(0, 3))
        makers += [(size, lambda *f: logic.all_of(f), lambda *p: all(p))]
        makers += [(size, lambda *f: logic.any_of(f), lambda *p: any(p))]
        makers += [
            (size, lambda *f, m=make, k=k: m(k, f), lambda *p, t=test, k=k: t(sum(p), k))
            for make, test in COUNTING
        ]
        arity, make, mean = draw(st.sampled_from(makers))
        chosen = [draw(st.sampled_from(parts[::-1])) for _ in range(arity)]

        def meaning(values, mean=mean, chosen=chosen):
            return mean(*(inner(values) for _, inner in chosen))

        parts.append((make(*(formula for formula, _ in chosen)), meaning))
    return parts[-1]
