"""The families by name, each with its parameters. The command's flags derive from these."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from satkit.lab.generate import circuits, puzzles, uniform
from satkit.lab.generate.stream import Stream

LARGEST = 10**12


class Parameter(NamedTuple):
    name: str
    kind: type
    default: Any
    help: str
    low: float = 1
    high: float = LARGEST


class Family(NamedTuple):
    make: Callable[..., Stream]
    summary: str
    parameters: list[Parameter]


class Recipe(NamedTuple):
    """One formula. The same recipe gives the same bytes on every machine."""

    family: str
    arguments: Mapping[str, Any]
    seed: int

    def stream(self) -> Stream:
        return FAMILIES[self.family].make(self.seed, **self.arguments)

    def command(self) -> str:
        words = ["satkit generate", self.family]
        for name, value in {**self.arguments, "seed": self.seed}.items():
            if value is not None and value is not False:
                words.append(flag_of(name) + ("" if value is True else f" {value}"))
        return " ".join(words)

    def file_name(self) -> str:
        values = [name if value is True else value for name, value in self.arguments.items()]
        given = [value for value in values if value is not None and value is not False]
        return "-".join(map(str, [self.family, *given, f"seed{self.seed}"])) + ".cnf"


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def random_parameters(variables: int, k: int, ratio: float | None) -> list[Parameter]:
    usual = "" if ratio else "; by default the hardest for --k"
    return [
        Parameter("variables", int, variables, "How many variables"),
        Parameter("k", int, k, "Literals in a clause"),
        Parameter("ratio", float, ratio, f"Clauses a variable{usual}", low=0),
        Parameter("clauses", int, None, "How many clauses, in place of --ratio", low=0),
    ]


FAMILIES = {
    "random": Family(uniform.random_ksat, "Random k-SAT.", random_parameters(100, 3, None)),
    "biased": Family(
        uniform.random_ksat,
        "Random k-SAT whose literals are mostly positive.",
        [
            *random_parameters(200, 5, 3.0),
            Parameter("positive", float, 0.75, "The chance that a literal is positive", 0, 1),
        ],
    ),
    "pigeonhole": Family(
        puzzles.pigeonhole,
        "Put each pigeon into a hole of its own.",
        [
            Parameter("holes", int, 8, "How many holes"),
            Parameter("pigeons", int, None, "How many pigeons; by default one too many"),
        ],
    ),
    "colouring": Family(
        puzzles.colouring,
        "Colour a random graph so that neighbours differ.",
        [
            Parameter("nodes", int, 50, "How many nodes"),
            Parameter("edge_probability", float, 0.1, "The chance of each edge", 0, 1),
            Parameter("colours", int, 3, "How many colours"),
        ],
    ),
    "parity": Family(
        circuits.parity,
        "The XOR of some variables is odd in one order and even in another.",
        [
            Parameter("variables", int, 20, "How many variables the XOR has", low=2),
            Parameter("satisfiable", bool, False, "Ask for odd in both orders"),
        ],
    ),
    "flip-flop": Family(
        circuits.flip_flop,
        "Can a counter of flip-flops fill up within some steps?",
        [
            Parameter("depth", int, 7, "How many steps"),
            Parameter("width", int, 1, "How many flip-flops; it takes 2^width - 1 steps"),
        ],
    ),
    "queens": Family(
        puzzles.queens,
        "Place N queens so that none attacks another.",
        [Parameter("size", int, 8, "The board's side")],
    ),
    "miter": Family(
        circuits.miter,
        "Can the multipliers for a * b and b * a disagree?",
        [
            Parameter("bits", int, 6, "The width of each factor", low=2),
            Parameter("faulty", bool, False, "Let one adder lose its carry, so that they can"),
        ],
    ),
}
