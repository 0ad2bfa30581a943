"""Prove that two adder circuits agree on every input, and find the input that exposes a bug."""

from satkit.logic import FALSE, Formula, all_of, classify, iff, variables

WIDTH = 16
Bits = list[Formula]  # the lowest first


def ripple_carry(xs: Bits, ys: Bits) -> Bits:
    """Small and slow: each carry waits for the one before it."""
    bits, carry = [], FALSE
    for x, y in zip(xs, ys, strict=True):
        bits.append(x ^ y ^ carry)
        carry = (x & y) | (carry & (x | y))
    return [*bits, carry]


def kogge_stone(xs: Bits, ys: Bits, rounds: int) -> Bits:
    """Large and fast: each round doubles the distance that a carry has been followed."""
    halves = [x ^ y for x, y in zip(xs, ys, strict=True)]
    makes, passes = [x & y for x, y in zip(xs, ys, strict=True)], halves.copy()
    for distance in (2**number for number in range(rounds)):
        for i in reversed(range(distance, len(xs))):
            makes[i] |= passes[i] & makes[i - distance]
            passes[i] &= passes[i - distance]
    return [half ^ carry for half, carry in zip([*halves, FALSE], [FALSE, *makes], strict=True)]


def compare(rounds: int) -> None:
    xs, ys = (variables(f"{name}[{i}]" for i in range(WIDTH)) for name in "xy")
    agree = all_of(map(iff, ripple_carry(xs, ys), kogge_stone(xs, ys, rounds)))
    answer = classify(agree, certify=True)
    if answer.kind == "valid":
        print(f"With {rounds} rounds they are equivalent, by a checked proof.")
    else:
        values = answer.counterexample
        x, y = (sum(bit.evaluate(values) << i for i, bit in enumerate(bits)) for bits in (xs, ys))
        print(f"With {rounds} rounds they differ on {x} + {y}.")


if __name__ == "__main__":
    compare(rounds=4)
    compare(rounds=3)
