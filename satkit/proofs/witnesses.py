"""Checks the steps of DPR and DSR, in which a witness follows the lemma.

The lemma's first literal, the pivot, opens the witness: literals that it makes true and, after the
pivot once more, pairs of a literal and its image (Codel, Avigad and Heule, 2024). With the lemma
false, the image of every clause must follow by unit propagation.
"""

from typing import Any

from cython.cimports.satkit.proofs.constants import SUBSTITUTED
from cython.cimports.satkit.proofs.witnesses import TRUE

from satkit.proofs.clauses import Clauses
from satkit.proofs.lemmas import LemmaChecker
from satkit.proofs.propagation import CoreFirstPropagation
from satkit.support.lists import LiteralInts
from satkit.support.vector import IntVector


def clause_length(literals: Any, size: int) -> int:
    """Where the witness of a step begins, or else its size."""
    length = min(size, 1)
    while length < size and literals[length] != literals[0]:
        length += 1
    return length


class WitnessChecker:
    """It holds one witness at a time, and `kept` those that the backward pass will ask for."""

    def __init__(self, lemmas: LemmaChecker) -> None:
        self.lemmas = lemmas
        self.clauses: Clauses = self.lemmas.clauses
        self.propagation: CoreFirstPropagation = self.lemmas.propagation
        self.images = LiteralInts()
        self.moved, self.image = IntVector(), IntVector()
        self.kept, self.checked = IntVector(), IntVector()
        self.culprit = 0

    def read(self, words: Any, size: int) -> bool:
        """Take a witness in the user's numbering. Tells whether it is well-formed."""
        self.clear()
        pairs = clause_length(words, size)
        for i in range(pairs):
            if not self.map(self.clauses.numbering.internal(words[i]), TRUE):
                return False
        for i in range(pairs + 1, size - 1, 2):
            literal = self.clauses.numbering.internal(words[i])
            if not self.map(literal, self.clauses.numbering.internal(words[i + 1])):
                return False
        return pairs == size or (size - pairs) % 2 == 1

    def map(self, literal: int, image: int) -> bool:
        """Gives False if the literal has another image already."""
        self.images.fit(self.clauses.num_vars())
        if not self.images.of[literal]:
            self.images.of[literal], self.images.of[-literal] = image, -image
            self.moved.push(literal)
        return self.images.of[literal] == image

    def clear(self) -> None:
        self.culprit = 0
        while self.moved.size:
            literal = self.moved.pop()
            self.images.of[literal] = self.images.of[-literal] = 0

    def keep(self, ref: int) -> None:
        for i in range(self.moved.size):
            self.kept.push(self.moved.data[i])
            self.kept.push(self.images.of[self.moved.data[i]])
        self.kept.push(self.moved.size)
        self.kept.push(ref)

    def recall(self, ref: int) -> bool:
        """Going backward: take the witness of this lemma, if it has one."""
        if not self.kept.size or self.kept.last() != ref:
            return False
        self.clear()
        self.kept.pop()
        for _ in range(self.kept.pop()):
            image = self.kept.pop()
            self.map(self.kept.pop(), image)
        return True

    def check(self, ref: int) -> bool:
        """Whether a clause that is not live is redundant by the witness."""
        root = self.propagation.trail.size
        self.images.fit(self.clauses.num_vars())
        assert self.images.of[self.clauses.at(ref).literals[0]] == TRUE, "its image is true"
        if self.lemmas.backward:
            self.use_root_reasons()
        holds = self.lemmas.refute(self.clauses.at(ref), 0, root) or self.images_follow(root)
        self.lemmas.retract(root, 0)
        while self.checked.size:
            self.clauses.at(self.checked.pop()).flags &= ~SUBSTITUTED
        return holds

    def use_root_reasons(self) -> None:
        """The reasons behind a root literal are marked late, but a witness may touch them now."""
        for i in range(self.moved.size):
            if self.propagation.values[self.moved.data[i]]:
                for k in range(self.propagation.trail.size):
                    self.lemmas.use(self.propagation.reasons[abs(self.propagation.trail.data[k])])
                break

    def images_follow(self, root: int) -> bool:
        """Going backward, a check may mark further clauses, whose images count too."""
        count = -1
        while count < self.checked.size:
            count = self.checked.size
            for i in range(2 * self.moved.size):
                self.lemmas.collect_partners(self.moved.data[i >> 1] * (1 if i & 1 else -1))
                for k in range(self.lemmas.partners.size):
                    if not self.image_follows(self.lemmas.partners.data[k], root):
                        self.culprit = self.lemmas.partners.data[k]
                        return False
        return True

    def image_follows(self, ref: int, root: int) -> bool:
        clause = self.clauses.at(ref)
        if clause.flags & SUBSTITUTED:
            return True
        self.checked.push(ref)
        clause.flags |= SUBSTITUTED
        self.image.clear()
        for i in range(clause.size):
            literal = self.images.of[clause.literals[i]] or clause.literals[i]
            if literal == TRUE:
                return True
            if literal != -TRUE:
                self.image.push(literal)
        if not self.lemmas.backward and self.is_a_clause():
            return True
        trail_size, assumed = self.propagation.trail.size, self.lemmas.assumptions.size
        holds = self.lemmas.assume(self.image.data, self.image.size, 0)
        holds = holds or self.lemmas.find_conflict(assumed, root)
        self.lemmas.retract(trail_size, assumed)
        return holds

    def is_a_clause(self) -> bool:
        """Under a symmetry most images are, and a look-up is far cheaper than propagation."""
        self.propagation.spend(8 + self.image.size)
        return self.clauses.has_live(self.image.data, self.image.size)
