"""The witness of a redundant clause: a map from literals to literals or truth values.

A clause is substitution redundant (SR; Buss and Thapen, 2019) if the witness turns each model that
falsifies it into one that satisfies it. It is enough that, with the clause false, unit propagation
implies the image of every clause.
"""

from cython.cimports.satkit.kernel.arena import poll
from cython.cimports.satkit.kernel.inprocess.substitution import TRUE
from cython.cimports.satkit.kernel.layout import FROZEN, literals_of, variable_of

from satkit.kernel.database import Database
from satkit.support.lists import LiteralInts
from satkit.support.vector import IntVector


class Substitution:
    """`variables` are those that have an image. That of a negation is the negated image."""

    def __init__(self, db: Database) -> None:
        self.db = db
        self.images = LiteralInts()
        self.variables, self.touched, self.image = IntVector(), IntVector(), IntVector()

    def clear(self) -> None:
        while self.variables.size:
            variable = self.variables.pop()
            self.images.of[variable] = self.images.of[-variable] = 0

    def map(self, literal: int, image: int) -> bool:
        """Gives False if the literal has another image already."""
        self.images.fit(self.db.trail.num_vars)
        if not self.images.of[literal]:
            self.variables.push(variable_of(literal))
            self.images.of[literal], self.images.of[-literal] = image, -image
        return self.images.of[literal] == image

    def drop_fixed(self) -> bool:
        """At the root, forget what changes nothing. Tells whether all the rest may change."""
        kept, allowed = 0, True
        for i in range(self.variables.size):
            variable = self.variables.data[i]
            if self.evaluate(variable) == self.evaluate(self.images.of[variable]):
                self.images.of[variable] = self.images.of[-variable] = 0
            else:
                self.variables.data[kept] = variable
                kept += 1
                if self.db.trail.values[variable] or self.db.trail.flags[variable] & FROZEN:
                    allowed = False
        self.variables.size = kept
        return allowed

    def evaluate(self, image: int) -> int:
        if abs(image) == TRUE or not self.db.trail.values[image]:
            return image
        return TRUE * self.db.trail.values[image]

    def fold(self) -> None:
        """Put the truth value in the place of each image that is assigned."""
        for i in range(self.variables.size):
            variable = self.variables.data[i]
            self.images.of[variable] = self.evaluate(self.images.of[variable])
            self.images.of[-variable] = -self.images.of[variable]

    def first_moved(self, ref: int) -> int:
        """The first literal of a clause that has an image, or 0."""
        clause = self.db.arena.at(ref)
        for i in range(clause.size):
            if self.images.of[literals_of(clause)[i]]:
                return literals_of(clause)[i]
        return 0

    def gather_touched(self) -> None:
        """At the root, list each original clause that the witness changes, unless it is true."""
        self.touched.clear()
        for i in range(2 * self.variables.size):
            literal = self.variables.data[i >> 1] * (1 if i & 1 else -1)
            refs = self.db.occurrences.of(literal)
            for k in range(refs.size):
                poll(self.db.arena)
                ref = refs.data[k]
                if self.first_moved(ref) == literal and not self.is_satisfied(ref):
                    self.touched.push(ref)

    def is_satisfied(self, ref: int) -> bool:
        clause = self.db.arena.at(ref)
        i = 0
        while i < clause.size and self.db.trail.values[literals_of(clause)[i]] <= 0:
            i += 1
        return i < clause.size

    def apply(self, ref: int) -> bool:
        """Fill `image` with that of a clause. Gives False if the image is true."""
        clause = self.db.arena.at(ref)
        self.image.clear()
        for i in range(clause.size):
            literal = self.images.of[literals_of(clause)[i]] or literals_of(clause)[i]
            if literal == TRUE:
                return False
            if literal != -TRUE:
                self.image.push(literal)
        return True
