"""What a preprocessor changes the formula with. It writes the proof and keeps models whole."""

import operator
from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.satkit.kernel.layout import (
    ELIMINATED,
    FIRST_MARK,
    FROZEN,
    LEARNED,
    MARK_BITS,
    MAX_VARIABLE,
    NO_CLAUSE,
    STACKED,
    literals_of,
    variable_of,
)

from satkit.kernel.audit import Auditor
from satkit.kernel.database import Database
from satkit.kernel.hints import SavedPhases
from satkit.kernel.reconstruction import Reconstruction
from satkit.kernel.state import State
from satkit.support.deadline import Deadline
from satkit.support.errors import PluginError
from satkit.support.vector import IntVector


class Editor:
    """Good for one call of `simplify`, throughout which clause numbers hold.

    An edit that makes a clause gives its number, or 0 if it was a unit or already true.
    """

    def __init__(self, state: State, reconstruction: Reconstruction, can_extend: bool) -> None:
        self.state = state
        self.db: Database = self.state.db
        self.reconstruction = reconstruction
        self.auditor = Auditor(self.db)
        self.saved_phases = SavedPhases(state)
        self.scratch = IntVector()
        self.deadline = Deadline()
        self.can_extend = can_extend
        self.is_open = self.audited = self.dense = self.committed = False
        self.budget = self.polls = self.mark_bit = self.marks_lent = 0
        self.first_fresh = self.applied_units = 0

    # The budget

    def has_budget(self) -> bool:
        """Whether to go on: effort is left, and the formula is not refuted. Ask in every loop."""
        self.polls += 1
        if not self.polls & 15:
            self.deadline.check()
        return self.db.propagation.ticks < self.budget and not self.db.refuted

    def spend(self, ticks: int) -> None:
        """Count work of your own: about one tick for each clause read. Edits count themselves."""
        self.db.propagation.ticks += ticks

    def spent(self) -> int:
        """The ticks used so far, out of `budget`."""
        return self.db.propagation.ticks

    def lift_budget(self) -> None:
        """Run to the end this time. The time limit still holds."""
        self.budget = LLONG_MAX

    # Reading. `state` has the rest.

    def clauses(self, learned: bool = False) -> list[int]:
        """The original clauses, or else the learned ones."""
        self.begin_edit()
        return self.state.clauses(learned)

    def literals(self, clause: int) -> list[int]:
        """The literals of a clause."""
        self.has_budget()
        self.spend(1)
        return self.state.literals(clause)

    def occurrences(self, literal: int) -> list[int]:
        """The original clauses that hold a literal."""
        self.has_budget()
        refs = self.occurrence_list(literal)
        return [refs.data[i] for i in range(refs.size)]

    def count(self, literal: int) -> int:
        """How many original clauses hold a literal."""
        if not self.dense or not self.db.occurrences.built:
            self.occurrence_list(literal)
        self.state.check_literal(literal)
        return self.db.occurrences.counts[literal]

    def holds(self, clause: int) -> bool:
        """Whether a clause is still there."""
        return self.db.arena.holds(clause)

    def can_remove(self, variable: int) -> bool:
        """Whether a variable may be eliminated or be a witness: it is free and not frozen."""
        return (
            self.state.is_free(variable) and not self.db.trail.flags[variable_of(variable)] & FROZEN
        )

    def edited_at(self, variable: int) -> int:
        """A stamp that changes whenever an original clause with this variable comes or goes."""
        self.state.check_literal(variable)
        return self.db.edited_at[variable_of(variable)]

    def is_marked(self, clause: int) -> bool:
        """Whether this preprocessor has marked a clause. Marks last from round to round."""
        return self.state.find(clause).flags & self.own_mark() != 0

    def mark(self, clause: int, marked: bool) -> None:
        """Set or clear the mark. It is a hint: more than six users of marks share them."""
        if marked != self.is_marked(clause):
            self.db.arena.at(clause).flags ^= self.own_mark()

    # Edits

    def add(self, literals: Iterable[int], learned: bool = False) -> int:
        """Add a clause that unit propagation implies. A learned one may be deleted later."""
        self.take(literals)
        return self.add_array(self.scratch.data, self.scratch.size, learned)

    def replace(self, clause: int, literals: Iterable[int]) -> int:
        """Add an implied clause, and delete the one that it makes needless."""
        self.take(literals)
        return self.replace_array(clause, self.scratch.data, self.scratch.size)

    def add_rat(self, literals: Iterable[int]) -> bool:
        """Add a clause that is RAT on its first literal. Refused, with False, if that is frozen."""
        self.take(literals)
        return self.add_rat_array(self.scratch.data, self.scratch.size)

    def strengthen(self, clause: int, literal: int) -> int:
        """Drop one literal from a clause, which gets a new number."""
        self.check_member(clause, literal)
        found = self.db.arena.at(clause)
        self.scratch.clear()
        for i in range(found.size):
            if literals_of(found)[i] != literal:
                self.scratch.push(literals_of(found)[i])
        return self.replace_array(clause, self.scratch.data, self.scratch.size)

    def promote(self, clause: int) -> int:
        """Make a learned clause an original one, so that original clauses may rest on it."""
        self.begin_edit()
        found = self.state.find(clause)
        if not found.flags & LEARNED:
            return clause
        self.check_literals(literals_of(found), found.size)
        self.db.watches.unwatch(clause)
        promoted = self.db.add_derived(literals_of(found), found.size, False)
        self.db.delete(clause)
        return promoted

    def delete(self, clause: int) -> None:
        """Delete a learned clause, or an original one that the other original ones imply."""
        self.begin_edit()
        self.state.find(clause)
        if self.audited:
            self.auditor.check_redundant(clause)
        self.db.watches.unwatch(clause)
        self.db.delete(clause)

    def remove(self, clause: int, witness: int) -> bool:
        """Remove an original clause that can always be repaired by making `witness` true.

        Gives False, and does nothing, unless `can_remove(witness)`.
        """
        self.begin_edit()
        self.check_member(clause, witness)
        if self.db.arena.at(clause).flags & LEARNED:
            self.refuse("clause {} is learned: delete it instead of removing it", clause)
        self.count(witness)
        if self.audited and self.can_remove(witness):
            self.auditor.check_witness(clause, witness)
        if not self.can_remove(witness) or self.db.refuted:
            return False
        self.db.watches.unwatch(clause)
        self.reconstruction.push(clause, witness)
        return True

    def eliminate(self, variable: int) -> bool:
        """Take a variable and its clauses out of the search. Add their resolvents first.

        Gives False, and does nothing, unless `can_remove(variable)`.
        """
        self.begin_edit()
        self.count(variable)
        if self.audited:
            self.db.propagate_root()
        if not self.can_remove(variable) or self.db.refuted:
            return False
        if self.audited:
            self.auditor.check_elimination(variable)
        for sign in range(-1, 2, 2):
            refs = self.occurrence_list(sign * variable)
            for i in range(refs.size):
                self.db.watches.unwatch(refs.data[i])
                self.reconstruction.push(refs.data[i], sign * variable)
        self.reconstruction.set_eliminated(variable_of(variable), True)
        return True

    def new_variable(self) -> int:
        """A fresh variable, to be defined by `add_rat`. Models do not show it."""
        self.begin_edit()
        if self.state.num_vars >= MAX_VARIABLE:
            self.refuse("there is no room for a variable above {}", MAX_VARIABLE)
        self.db.fit(self.state.num_vars + 1)
        self.state.num_vars += 1
        return self.state.num_vars

    def apply_units(self) -> None:
        """Delete the original clauses that new units satisfy, and shorten the others."""
        self.begin_edit()
        while self.applied_units < self.db.trail.size and not self.db.refuted:
            unit = self.db.trail.literals[self.applied_units]
            self.applied_units += 1
            for sign in range(-1, 2, 2):
                count = self.occurrence_list(sign * unit).size
                for i in range(count):
                    ref = self.db.occurrences.lists.of[sign * unit].data[i]
                    clause = self.db.arena.at(ref)
                    self.db.watches.unwatch(ref)
                    self.db.replace(ref, literals_of(clause), clause.size)

    # Probing

    def assume(self, literal: int) -> int:
        """Decide a literal on a new level and propagate. Gives a falsified clause, or 0.

        The literal must be free after `backtrack(0)`, which also propagates new units.
        After a conflict, backtrack. Any edit goes back to level 0.
        """
        if not self.db.trail.level:
            self.backtrack(0)
        if self.db.refuted:
            return NO_CLAUSE
        if not self.state.is_free(literal):
            self.refuse("{} cannot be assumed: it is not free", literal)
        self.db.trail.decide(literal)
        return self.db.propagation.propagate()

    def backtrack(self, level: int) -> None:
        """Undo the assumptions above a level."""
        if level > 0:
            self.db.trail.backtrack(level, False)
        else:
            ignored, learned = self.db.propagation.ignored, self.db.propagation.ignore_learned
            self.begin_edit()
            self.db.propagate_root()
            self.db.propagation.ignored, self.db.propagation.ignore_learned = ignored, learned

    def ignore(self, clause: int, learned: bool) -> None:
        """Until the next edit, probe without this clause (or 0), and perhaps the learned ones."""
        if not self.is_open:
            self.begin_edit()
        if clause:
            self.state.find(clause)
        self.db.propagation.ignored = clause
        self.db.propagation.ignore_learned = learned

    # The same for compiled preprocessors. Any edit may move the clauses and the lists.

    def add_array(self, literals: Any, size: int, learned: bool) -> int:
        self.check_literals(literals, size)
        if self.audited:
            self.auditor.check_implied(literals, size)
        if learned:
            self.first_fresh = self.state.num_vars + 1
        return self.db.add_derived(literals, size, learned)

    def replace_array(self, clause: int, literals: Any, size: int) -> int:
        learned = self.state.find(clause).flags & LEARNED
        if self.audited:
            added = self.add_array(literals, size, learned)
            if self.holds(clause):
                self.delete(clause)
            return added
        self.check_literals(literals, size)
        self.db.watches.unwatch(clause)
        return self.db.replace(clause, literals, size)

    def add_rat_array(self, literals: Any, size: int) -> bool:
        self.check_literals(literals, size)
        if not size:
            self.refuse("a RAT clause needs a pivot, but this one has {} literals", 0)
        pivot = literals[0]
        self.count(pivot)
        if self.audited:
            self.db.propagate_root()
        if not self.can_remove(pivot) or self.db.refuted:
            return self.db.trail.values[pivot] > 0 or self.db.refuted
        if variable_of(pivot) < self.first_fresh:
            self.db.delete_learned_with(-pivot)
        if self.audited:
            self.auditor.check_rat(literals, size)
        if (
            variable_of(pivot) <= self.db.user_vars
            or self.db.trail.flags[variable_of(pivot)] & STACKED
        ):
            # This holds only of the formula as it now is: no clause may come, or come back.
            self.committed = True
            self.reconstruction.delete_from_proof()
        self.db.add_derived(literals, size, False)
        return True

    def occurrence_list(self, literal: int) -> Any:
        if not self.dense:
            # Edits are cheaper without watches. The next probe brings them back.
            self.begin_edit()
            self.db.disconnect()
            self.dense = True
        self.db.propagation.ticks += 1
        return self.state.occurrence_list(literal)

    # Checks

    def begin_edit(self) -> None:
        if not self.is_open:
            self.refuse("an editor was kept past the call of simplify() that got it", 0)
        self.db.trail.backtrack(0, False)
        self.db.propagation.ignored = NO_CLAUSE
        self.db.propagation.ignore_learned = False
        self.db.propagation.ticks += 2

    def check_literals(self, literals: Any, size: int) -> None:
        self.begin_edit()
        self.db.propagation.ticks += size
        for i in range(size):
            self.state.check_literal(literals[i])
            if self.db.trail.flags[variable_of(literals[i])] & ELIMINATED:
                self.refuse("a new clause holds {}, which is eliminated", literals[i])

    def check_member(self, clause: int, literal: int) -> None:
        found = self.state.find(clause)
        index = 0
        while index < found.size and literals_of(found)[index] != literal:
            index += 1
        if index == found.size:
            self.refuse("the clause does not hold the literal {}", literal)

    def take(self, literals: Iterable[int]) -> None:
        numbers = [operator.index(literal) for literal in literals]
        self.has_budget()
        self.scratch.clear()
        for number in numbers:
            self.state.check_literal(number)
            self.scratch.push(number)

    def own_mark(self) -> int:
        if not self.mark_bit:
            self.mark_bit = FIRST_MARK << (self.marks_lent % MARK_BITS)
            self.marks_lent += 1
        return self.mark_bit

    def refuse(self, message: Any, number: int) -> None:
        raise PluginError(message.decode().format(cython.cast(object, number)))
