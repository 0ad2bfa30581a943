"""Formulas that ask about a circuit: parity, model checking and equivalence."""

from satkit.lab.generate.gates import Gates
from satkit.lab.generate.stream import Clauses, Stream, check_size, counted, renamed, shuffled
from satkit.toolkit.random import Random


def parity(seed: int, variables: int, satisfiable: bool = False) -> Stream:
    """The XOR of the same variables in two orders, said to differ (Chew and Heule, 2020)."""

    def clauses() -> Clauses:
        gates = Gates()
        in_order = yield from gates.parity(gates.inputs(variables))
        mixed = yield from gates.parity(shuffled(variables, Random(seed)))
        yield [in_order]
        yield [mixed if satisfiable else -mixed]

    num_vars = check_size(3 * variables - 2)
    return Stream(num_vars, 8 * (variables - 1) + 2, clauses(), "SAT" if satisfiable else "UNSAT")


def flip_flop(seed: int, depth: int, width: int) -> Stream:
    """Toggle flip-flops count the steps on which a free input is true. Can all be set in time?"""

    def clauses() -> Clauses:
        gates = Gates()
        state = gates.inputs(width)
        yield from ([-bit] for bit in state)
        all_set = []
        for _ in range(depth):
            (toggle,) = gates.inputs(1)
            for place, bit in enumerate(state):
                state[place] = yield from gates.xor(bit, toggle)
                if place + 1 < width:
                    toggle = yield from gates.conjunction(bit, toggle)
            all_set.append((yield from gates.conjunction(*state)))
        yield all_set

    check_size(width + depth * (2 * width + 1))
    status = "SAT" if (depth + 1).bit_length() > width else "UNSAT"
    return renamed(counted(clauses, status=status), seed)


def miter(seed: int, bits: int, faulty: bool = False) -> Stream:
    """Can a * b differ from b * a? Only if an adder of the second multiplier loses its carry."""
    dropped = Random(seed).below(bits * (bits - 1)) if faulty else -1

    def clauses() -> Clauses:
        gates = Gates()
        a, b = gates.inputs(bits), gates.inputs(bits)
        one = yield from gates.multiply(a, b)
        other = yield from gates.multiply(b, a, dropped)
        differences = []
        for ours, theirs in zip(one, other, strict=True):
            differences.append((yield from gates.xor(ours, theirs)))
        yield differences

    check_size(12 * bits * bits)
    return renamed(counted(clauses, status="SAT" if faulty else "UNSAT"), seed)
