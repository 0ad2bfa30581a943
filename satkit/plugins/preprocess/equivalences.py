"""Equivalent literals: those on a cycle of binary implications always have the same value.

So one can stand for all. The cycles are the strongly connected components of the implication graph
(Aspvall, Plass and Tarjan, 1979), found here with Tarjan's algorithm.
"""

from typing import Any

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.satkit.raw import (
    IntVector,
    LiteralInts,
    charge,
    clause_after,
    end_of_clauses,
    has_model,
    is_live,
    literals_in,
    size_of,
)

import satkit

REWARD = cython.declare(cython.longlong, 100)  # ticks, for each literal that is replaced


class Equivalences(satkit.Preprocessor):
    """Replace the literals that binary clauses show to be equivalent by one of them."""

    def setup(self) -> None:
        self.renew_scratch()

    def renew_scratch(self) -> None:
        self.first_edge, self.next_edge = LiteralInts(), LiteralInts()
        self.order, self.low, self.substitute = LiteralInts(), LiteralInts(), LiteralInts()
        self.edges, self.path, self.component = IntVector(), IntVector(), IntVector()
        self.clause = IntVector()

    def simplify(self, editor: satkit.Editor) -> None:
        self.found = 0 if has_model(editor) else 1
        while self.found and editor.has_budget():
            self.build_graph(editor)
            self.find_components(editor)
            if self.found:
                self.substitute_all(editor)
                editor.apply_units()
                editor.extend_budget(REWARD * self.found)
        self.renew_scratch()

    def build_graph(self, editor: satkit.Editor) -> None:
        """The literals that a literal implies lie in `edges`, up to the next one's first."""
        editor.backtrack(0)
        num_vars = self.state.num_vars
        self.first_edge.reset(num_vars + 1)
        self.next_edge.reset(num_vars)
        self.path.clear()
        starts, places = self.first_edge.of, self.next_edge.of
        clause = clause_after(editor, 0)
        while clause:
            literals = literals_in(editor, clause)
            if size_of(editor, clause) == 2 and self.are_free(literals[0], literals[1]):
                self.path.extend(literals, 2)
                starts[1 - literals[0]] += 1
                starts[1 - literals[1]] += 1
            clause = clause_after(editor, clause)
        for literal in range(-num_vars, num_vars + 1):
            starts[literal + 1] += starts[literal]
            places[literal] = starts[literal + 1]
        self.edges.resize(self.path.size)
        for i in range(self.path.size):
            source = -self.path.data[i]
            places[source] -= 1
            self.edges.data[places[source]] = self.path.data[i ^ 1]
        charge(editor, self.path.size + num_vars + self.state.num_clauses())

    def are_free(self, first: int, second: int) -> bool:
        return self.state.is_free(first) and self.state.is_free(second)

    def find_components(self, editor: satkit.Editor) -> None:
        self.order.reset(self.state.num_vars)
        self.low.reset(self.state.num_vars)
        self.substitute.reset(self.state.num_vars)
        self.path.clear()
        self.component.clear()
        self.visited = self.found = 0
        for literal in range(-self.state.num_vars, self.state.num_vars + 1):
            has_edges = self.first_edge.of[literal + 1] - self.first_edge.of[literal]
            if has_edges and not self.order.of[literal]:
                self.explore(editor, literal)

    def explore(self, editor: satkit.Editor, root: int) -> None:
        order, low, next_edge = self.order.of, self.low.of, self.next_edge.of
        self.enter(root)
        while self.path.size:
            charge(editor, 0)
            literal = self.path.last()
            if next_edge[literal] == self.first_edge.of[literal + 1]:
                if low[self.path.pop()] == order[literal]:
                    self.close_component(editor, literal)
                continue
            successor = self.edges.data[next_edge[literal]]
            if order[successor]:
                low[literal] = min(low[literal], low[successor])
                next_edge[literal] += 1
            else:
                self.enter(successor)

    def enter(self, literal: int) -> None:
        self.visited += 1
        self.order.of[literal] = self.low.of[literal] = self.visited
        self.path.push(literal)
        self.component.push(literal)

    def close_component(self, editor: satkit.Editor, root: int) -> None:
        end = self.component.size
        while self.component.pop() != root:
            pass
        members, size = self.component.data + self.component.size, end - self.component.size
        chosen = self.choose_substitute(editor, members, size) if size > 1 else root
        for i in range(size):
            self.low.of[members[i]] = INT_MAX
            if members[i] == -chosen:  # It implies its own negation, and back.
                editor.add_array(members + i, 1, False)
                editor.backtrack(0)
            elif members[i] != chosen and editor.can_remove(members[i]):
                self.substitute.of[members[i]] = chosen
                self.found += 1

    def choose_substitute(self, editor: satkit.Editor, members: Any, size: int) -> int:
        """The lowest variable, or the lowest frozen one. The mirror component agrees."""
        best, best_rank = 0, INT_MAX
        for i in range(size):
            rank = abs(members[i]) + editor.can_remove(members[i]) * self.state.num_vars
            if rank < best_rank:
                best, best_rank = members[i], rank
        return best

    def substitute_all(self, editor: satkit.Editor) -> None:
        end = end_of_clauses(editor)
        for variable in range(1, self.state.num_vars + 1):
            if self.substitute.of[variable]:
                charge(editor, 0)
                editor.count(variable)  # Sets the watches aside, which makes edits cheaper.
                self.add_binary(editor, -variable, self.substitute.of[variable])
                self.add_binary(editor, variable, -self.substitute.of[variable])
        clause = clause_after(editor, 0)
        while 0 < clause < end:
            self.rewrite(editor, clause)
            clause = clause_after(editor, clause)
        for variable in range(1, self.state.num_vars + 1):
            if self.substitute.of[variable]:
                charge(editor, 0)
                editor.eliminate(variable)

    def add_binary(self, editor: satkit.Editor, first: int, second: int) -> None:
        self.clause.clear()
        self.clause.push(first)
        self.clause.push(second)
        editor.add_array(self.clause.data, 2, False)

    def rewrite(self, editor: satkit.Editor, clause: int) -> None:
        literals, size = literals_in(editor, clause), size_of(editor, clause)
        self.clause.resize(size)
        changes = 0
        for i in range(size):
            changes |= self.substitute.of[literals[i]]
            self.clause.data[i] = self.substitute.of[literals[i]] or literals[i]
        if changes and is_live(editor, clause):
            editor.has_budget()  # For the time limit: a substitution has to be finished.
            editor.replace_array(clause, self.clause.data, size)
