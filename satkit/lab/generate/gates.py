"""Logic gates as clauses. Each is a generator: `out = yield from gates.xor(a, b)`."""

from collections.abc import Generator, Sequence

Wire = Generator[list[int], None, int]
Wires = Generator[list[int], None, list[int]]


class Gates:
    def __init__(self) -> None:
        self.num_vars = 0

    def inputs(self, count: int) -> list[int]:
        self.num_vars += count
        return list(range(self.num_vars - count + 1, self.num_vars + 1))

    def conjunction(self, *inputs: int) -> Wire:
        """Without inputs it is the constant true."""
        (out,) = self.inputs(1)
        yield from ([-out, each] for each in inputs)
        yield [out, *(-each for each in inputs)]
        return out

    def xor(self, a: int, b: int) -> Wire:
        (out,) = self.inputs(1)
        yield from ([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b])
        return out

    def parity(self, inputs: Sequence[int]) -> Wire:
        out = inputs[0]
        for each in inputs[1:]:
            out = yield from self.xor(out, each)
        return out

    def add(self, bits: Sequence[int]) -> Wires:
        """The sum of two or three bits, and its carry."""
        a, b, *rest = bits
        total = yield from self.xor(a, b)
        carry = yield from self.conjunction(a, b)
        for c in rest:
            second_carry = yield from self.conjunction(total, c)
            carry = -(yield from self.conjunction(-carry, -second_carry))
            total = yield from self.xor(total, c)
        return [total, carry]

    def multiply(self, left: Sequence[int], right: Sequence[int], dropped: int = -1) -> Wires:
        """By shifting and adding, lowest bit first. Adder number `dropped` loses its carry."""
        product: list[int] = []
        adders = 0
        for shift, factor in enumerate(right):
            carries: list[int] = []
            for place, bit in enumerate(left, shift):
                term = yield from self.conjunction(bit, factor)
                bits = [term, *product[place : place + 1], *carries]
                total, *carries = (yield from self.add(bits)) if bits[1:] else bits
                if carries and adders == dropped:
                    carries = [-(yield from self.conjunction())]
                adders += len(carries)
                product[place : place + 1] = [total]
            product += carries
        return product
