"""Hamiltonian cycles, with subtours cut off only when the search runs into them.

The clauses say that one arc leaves each vertex and one enters it. That allows several short
cycles, and there are too many of those to forbid in advance.
"""

from itertools import combinations, product

import satkit


class SubtourCuts(satkit.Propagator):
    """When the chosen arcs close a short cycle, demand an arc that leaves its vertices."""

    def __init__(self, arcs):
        self.arcs = arcs  # by variable: (tail, head)
        self.num_vertices = len({tail for tail, _ in arcs.values()})

    def setup(self):
        self.successor = {}
        self.observe(self.arcs)

    def on_assign(self, literals, level):
        for tail, head in (self.arcs[literal] for literal in literals if literal > 0):
            self.successor[tail] = head
            tour = {tail}
            while head not in tour and head in self.successor:
                tour.add(head)
                head = self.successor[head]
            if head == tail and len(tour) < self.num_vertices:
                self.add_clause(v for v, (a, b) in self.arcs.items() if a in tour and b not in tour)

    def on_backtrack(self, literals, level):
        for tail, _ in (self.arcs[literal] for literal in literals if literal > 0):
            self.successor.pop(tail, None)


def hamiltonian_cycle(edges):
    """The vertices of a cycle through all of them, or None."""
    arcs = dict(enumerate([*edges, *((b, a) for a, b in edges)], start=1))
    solver = satkit.Solver({"propagator": SubtourCuts(arcs)})
    for vertex, end in product(dict.fromkeys(tail for tail, _ in arcs.values()), (0, 1)):
        incident = [variable for variable, arc in arcs.items() if arc[end] == vertex]
        solver.add_clauses([incident, *([-a, -b] for a, b in combinations(incident, 2))])
    if not (result := solver.solve()):
        return None
    successor = dict(arcs[literal] for literal in result.model if literal > 0)
    cycle = [edges[0][0]]
    while successor[cycle[-1]] != cycle[0]:
        cycle.append(successor[cycle[-1]])
    return cycle


if __name__ == "__main__":
    squares = combinations(product(range(8), repeat=2), 2)
    moves = [(a, b) for a, b in squares if abs((a[0] - b[0]) * (a[1] - b[1])) == 2]
    print("A knight's tour:", *(f"{'abcdefgh'[x]}{y + 1}" for x, y in hamiltonian_cycle(moves)))
    petersen = [
        e for i in range(5) for e in [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]
    ]
    print("In the Petersen graph:", hamiltonian_cycle(petersen))
