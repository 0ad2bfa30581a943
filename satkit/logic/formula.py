"""Formulas and the ways to build them. No pass over one recurses, so any depth works."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NoReturn, SupportsIndex

from satkit.logic.printing import pieces_of
from satkit.support.errors import InputError

LONGEST_REPR = 200

# The value of each kind of node, from its parameter and its operands' values.
MEANINGS: dict[str, Callable[[Any, list[bool]], bool]] = {
    "not": lambda _, values: not values[0],
    "and": lambda _, values: all(values),
    "or": lambda _, values: any(values),
    "xor": lambda _, values: values[0] != values[1],
    "implies": lambda _, values: values[0] <= values[1],
    "iff": lambda _, values: values[0] == values[1],
    "ite": lambda _, values: values[1] if values[0] else values[2],
    "at_most": lambda k, values: sum(values) <= k,
    "at_least": lambda k, values: sum(values) >= k,
    "exactly": lambda k, values: sum(values) == k,
}


class Formula:
    """An immutable formula. Combine them with `~`, `&`, `|`, `^` and `>>`, for implication.

    `==` tells whether two are written alike; `iff` builds an equivalence.
    """

    __slots__ = ("_hash", "_kind", "_operands", "_parameter")

    _kind: str
    _parameter: Any  # a variable's name, or a constraint's k
    _operands: tuple["Formula", ...]
    _hash: int

    def __init__(self, *_: object) -> None:
        raise TypeError("make a formula with satkit.logic.var(NAME) or satkit.logic.parse(TEXT)")

    @property
    def names(self) -> list[str]:
        """Of its variables, in the order in which they first occur."""
        return names_in(walk(self))

    def evaluate(self, assignment: Mapping[str, bool]) -> bool:
        """Its value, given one for each of its names."""
        return value_of(walk(self), assignment)

    def __invert__(self) -> "Formula":
        return node("not", [self])

    def __and__(self, other: "Formula") -> "Formula":
        return node("and", [self, other])

    def __or__(self, other: "Formula") -> "Formula":
        return node("or", [self, other])

    def __xor__(self, other: "Formula") -> "Formula":
        return node("xor", [self, other])

    def __rshift__(self, other: "Formula") -> "Formula":
        return implies(self, other)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula is neither true nor false: write &, | and ~ for and, or and not, "
            "all_of and any_of for all and any, and satkit.solve(formula) to decide it"
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        if self is other or self._hash != other._hash:
            return self is other
        numbers: dict[object, int] = {}
        return number_nodes(self, numbers) == number_nodes(other, numbers)

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        """Text that `parse` reads. A shared part is written out each time."""
        return "".join(pieces_of(self))

    def __repr__(self) -> str:
        text = ""
        for piece in pieces_of(self):
            if len(text) > LONGEST_REPR:
                return f"<Formula {text} ...>"
            text += piece
        return f"<Formula {text}>"

    def __reduce__(self) -> tuple[Any, ...]:
        numbers: dict[object, int] = {}
        number_nodes(self, numbers)
        return _from_rows, (list(numbers),)

    def _named(self, assumptions: Iterable[Any]) -> Any:
        """What `satkit.solve` needs of a formula, without knowing of this package."""
        from satkit.logic.named import Named

        return Named(self, assumptions)


def node(kind: str, operands: Iterable[Formula] = (), parameter: Any = None) -> Formula:
    formula = object.__new__(Formula)
    formula._kind, formula._parameter = kind, parameter
    formula._operands = tuple(map(checked, operands))
    formula._hash = hash((kind, parameter, formula._operands))
    return formula


def checked(operand: object) -> Formula:
    if isinstance(operand, Formula):
        return operand
    if isinstance(operand, bool):  # Most likely from `a == b`, which compares.
        hint = "write iff(a, b) for a == b, and TRUE or FALSE for a constant"
    else:
        hint = "make one with var(NAME) or parse(TEXT)"
    raise TypeError(f"{operand!r:.60} is not a formula; {hint}")


def walk(root: Formula, done: set[int] | None = None) -> Iterator[Formula]:
    """Each node once, after its operands. `done` holds the ids of those to pass over."""
    done = set() if done is None else done
    stack: list[Any] = [root]  # A None says that the node below it has had its operands.
    while stack:
        formula = stack.pop()
        if formula is None:
            yield stack.pop()
        elif id(formula) not in done:
            done.add(id(formula))
            stack += formula, None, *formula._operands[::-1]


def names_in(nodes: Iterable[Formula]) -> list[str]:
    return [*dict.fromkeys(each._parameter for each in nodes if each._kind == "var")]


def value_of(nodes: Iterable[Formula], assignment: Mapping[str, bool]) -> bool:
    """Of the last of the nodes, which are in the order of `walk`."""
    values: dict[int, bool] = {}
    for each in nodes:
        if each._kind != "var":
            value = MEANINGS[each._kind](each._parameter, [values[id(x)] for x in each._operands])
        elif each._parameter not in assignment:
            raise InputError(f"the assignment has no value for {each._parameter!r}")
        else:
            value = bool(assignment[each._parameter])
        values[id(each)] = value
    return value


def number_nodes(root: Formula, numbers: dict[object, int]) -> int:
    """Give nodes that are written alike the same number, and return the root's."""
    known: dict[int, int] = {}
    for each in walk(root):
        row = each._kind, tuple(known[id(x)] for x in each._operands), each._parameter
        known[id(each)] = numbers.setdefault(row, len(numbers))
    return known[id(root)]


def _from_rows(rows: list[tuple[str, tuple[int, ...], Any]]) -> Formula:
    """Pickles name this function."""
    nodes: list[Formula] = []
    for kind, operands, parameter in rows:
        nodes.append(node(kind, [nodes[number] for number in operands], parameter))
    return nodes[-1]


TRUE, FALSE = node("and"), node("or")


def var(name: str) -> Formula:
    """The variable of this name, which may be any text."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a variable's name is a text that is not empty, not {name!r:.60}")
    return node("var", (), str(name))


def variables(names: str | Iterable[str]) -> list[Formula]:
    """Several at once: `a, b = variables("a b")`. Blanks or commas part the names of a text."""
    return [*map(var, names.replace(",", " ").split() if isinstance(names, str) else names)]


def implies(premise: Formula, conclusion: Formula) -> Formula:
    """The same as `premise >> conclusion`, without the trap that `>>` binds tighter than `&`."""
    return node("implies", [premise, conclusion])


def iff(one: Formula, other: Formula) -> Formula:
    """True if the two have the same value."""
    return node("iff", [one, other])


def ite(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    """If-then-else."""
    return node("ite", [condition, then, otherwise])


def all_of(formulas: Iterable[Formula]) -> Formula:
    """Their conjunction, which is true if there are none."""
    return node("and", several(formulas))


def any_of(formulas: Iterable[Formula]) -> Formula:
    """Their disjunction, which is false if there are none."""
    return node("or", several(formulas))


def at_most(k: SupportsIndex, formulas: Iterable[Formula]) -> Formula:
    """True if no more than k are. As in the next two, one that is listed twice counts twice."""
    return counting("at_most", k, formulas)


def at_least(k: SupportsIndex, formulas: Iterable[Formula]) -> Formula:
    """True if k or more are."""
    return counting("at_least", k, formulas)


def exactly(k: SupportsIndex, formulas: Iterable[Formula]) -> Formula:
    """True if just k are."""
    return counting("exactly", k, formulas)


def counting(kind: str, k: Any, formulas: Iterable[Formula]) -> Formula:
    if isinstance(k, bool) or not hasattr(k, "__index__") or k < 0:
        raise InputError(f"{kind}(k, formulas): k must be an integer, 0 or more, not {k!r:.60}")
    return node(kind, several(formulas), operator.index(k))


def several(formulas: Iterable[Formula]) -> Iterable[Formula]:
    if isinstance(formulas, Formula | str | Mapping):
        raise TypeError(f"expected several formulas, as in a list, not {formulas!r:.60}")
    return formulas
