import copy
import pickle

import pytest
from hypothesis import given

import satkit
from satkit import logic
from satkit.logic import parse
from tests.logic.strategies import NAMES, assignments, formulas

a, b, c, d = logic.variables("a b, c d")


@given(formulas())
def test_a_formula_keeps_its_meaning_in_print_and_in_a_pickle(drawn):
    formula, meaning = drawn
    reread, unpickled = parse(str(formula)), pickle.loads(pickle.dumps(formula))
    assert unpickled == formula and hash(unpickled) == hash(formula)
    for values in assignments(NAMES):
        assert formula.evaluate(values) == reread.evaluate(values) == meaning(values)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a | b & ~c ^ d", a | ((b & ~c) ^ d)),
        ("a -> b -> c", a >> (b >> c)),
        ("a & b -> c <-> d", logic.iff((a & b) >> c, d)),
        ("NOT a And b or c implies d", ((~a & b) | c) >> d),
        ("¬a ∧ (b \N{LOGICAL OR} c) → d ↔ ⊥", logic.iff((~a & (b | c)) >> d, logic.FALSE)),
        ("!a&&b||c=>d<=>True", logic.iff(((~a & b) | c) >> d, logic.TRUE)),
        ("a xor b iff c", logic.iff(a ^ b, c)),
        ("if a | b then c else d & a", logic.ite(a | b, c, d & a)),
        ("if a then if b then c else d else a", logic.ite(a, logic.ite(b, c, d), a)),
        ("(if a then b else c) & ite(a, b | c, d)", logic.ite(a, b, c) & logic.ite(a, b | c, d)),
        ("at_most(1, a, b & c) | exactly(0)", logic.at_most(1, [a, b & c]) | logic.exactly(0, [])),
        ('"a" & # a remark\n  b', a & b),
        ("nota | x[1,2]' | größe", logic.var("nota") | logic.var("x[1,2]'") | logic.var("größe")),
    ],
)
def test_parsing(text, expected):
    assert parse(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "column 1: expected a formula, but the text ends"),
        ("a & ", "column 4: expected a formula, but the text ends"),
        ("a b", "column 3: expected an operator, not 'b'"),
        ("a ∧ (b → c", "column 5: this bracket is never closed"),
        ("a & b)", "column 6: expected an operator or the end, not ')'"),
        ("a | -b", "column 5: '-' has no meaning here; write ~ for not"),
        ("a = b", "column 3: '=' has no meaning here; write <->"),
        ("1 | a", "column 1: expected a formula, not '1'; names begin with a letter"),
        ("(a, b)", "column 3: expected ')', not ','"),
        ("if a then b", "column 12: expected 'else', but the text ends"),
        ("ite(a, b)", "column 4: ite takes 3 formulas, not 2"),
        ("at_most(a, b)", "column 9: expected a number"),
        ('a & "b', "column 5: '\"' has no meaning here; the quote is not closed"),
        ("a &\n& b", "line 2, column 1: expected a formula, not '&'"),
    ],
)
def test_an_error_points_at_its_column(text, message):
    with pytest.raises(satkit.InputError) as caught:
        parse(text)
    assert str(caught.value).startswith(message)


def test_the_mark_stands_under_the_fault_in_a_long_line():
    with pytest.raises(satkit.InputError) as caught:
        parse("a\t& " * 1000 + "$" + " b" * 1000)
    _, line, mark = str(caught.value).splitlines()
    assert line[mark.index("^")] == "$" and len(line) < 100


@pytest.mark.parametrize(
    "slip",
    [
        lambda: a and b,
        lambda: not a,
        lambda: any([a, b]),
        lambda: a & (b == c),
        lambda: a | 1,
        lambda: True & a,
        lambda: logic.all_of(a),
        lambda: logic.exactly(1, "ab"),
        lambda: logic.Formula("a"),
        lambda: bool(logic.classify(a)),
    ],
)
def test_a_slip_raises_instead_of_misleading(slip):
    with pytest.raises(TypeError):
        slip()


def test_bad_arguments():
    for call in (lambda: logic.var(""), lambda: logic.at_most(-1, [a]), lambda: a.evaluate({})):
        with pytest.raises(satkit.InputError):
            call()


def test_equality_is_by_writing():
    assert {a & b: 1}[parse("a & b")] == 1
    assert a & b != b & a and a != "a"
    assert (a & (b | a) & c).names == ["a", "b", "c"]


@pytest.mark.no_sanitizers  # It is all plain Python, and slow under them.
def test_a_formula_100000_deep():
    depth = 100_000
    formula = parse("~(" * depth + "a" + " | b)" * depth)
    assert str(formula).count("~") == depth and copy.copy(formula) == formula
    assert len(repr(formula)) < 300
    assert satkit.solve(formula).model == {"a": True, "b": False}
