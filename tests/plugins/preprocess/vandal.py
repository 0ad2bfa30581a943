"""A preprocessor that tries random edits, sound or not, and goes on after each refusal."""

import random
from collections import Counter

import satkit

EDITS = "add learn replace strengthen promote delete remove eliminate rat define probe units"
OUTCOMES = Counter()  # By the kind of edit, and what became of it.


class Vandal(satkit.Preprocessor):
    seed = satkit.Option(0, "of its choices")
    edits = satkit.Option(20, "tries in a round")
    kinds = satkit.Option(EDITS, "the edits to try")

    def setup(self):
        self.random = random.Random(self.seed)
        self.variables_left = 6

    def simplify(self, editor):
        self.editor = editor
        for kind in self.random.choices(self.kinds.split(), k=self.edits):
            if self.state.num_vars:
                try:
                    done = getattr(self, f"try_{kind}")()
                    OUTCOMES[kind, "declined" if done is False else "done"] += 1
                except satkit.PluginError:
                    OUTCOMES[kind, "refused"] += 1

    def literal(self):
        variables = range(1, self.state.num_vars + 1)
        free = [v for v in variables if self.state.is_free(v) or self.random.random() < 0.1]
        return self.random.choice(free or variables) * self.random.choice((1, -1))

    def clause(self):
        """Mostly a live one, original or learned."""
        clauses = self.editor.clauses(learned=self.random.random() < 0.3)
        if clauses and self.random.random() < 0.95:
            return self.random.choice(clauses)
        return self.random.randint(-2, 400)

    def member(self, clause):
        return self.random.choice(self.editor.literals(clause))

    def candidate(self, clause):
        """A clause that has a fair chance of being implied, or RAT."""
        literals, style = self.editor.literals(clause), self.random.randrange(4)
        self.random.shuffle(literals)
        if style == 0:
            return [self.literal() for _ in range(self.random.randint(0, 3))]
        if style == 1:
            return literals[1:]
        partners = self.editor.occurrences(-literals[0])
        if style == 2 or not partners:
            return [self.literal(), *literals]
        other = self.editor.literals(self.random.choice(partners))
        return [x for x in literals + other if abs(x) != abs(literals[0])]

    def try_add(self):
        self.editor.add(self.candidate(self.clause()))

    def try_learn(self):
        self.editor.add(self.candidate(self.clause()), learned=True)

    def try_replace(self):
        clause = self.clause()
        self.editor.replace(clause, self.candidate(self.random.choice((clause, self.clause()))))

    def try_strengthen(self):
        clause = self.clause()
        self.editor.strengthen(clause, self.member(clause))

    def try_promote(self):
        self.editor.promote(self.clause())

    def try_delete(self):
        clause = self.clause()
        if self.random.random() < 0.5:  # A learned copy must not justify the deletion.
            self.editor.add(self.editor.literals(clause), learned=True)
        self.editor.delete(clause)

    def try_remove(self):
        clause = self.clause()
        return self.editor.remove(clause, self.member(clause))

    def try_eliminate(self):
        editor, pivot = self.editor, self.literal()
        sides = [[*map(editor.literals, editor.occurrences(x))] for x in (pivot, -pivot)]
        if len(sides[0]) * len(sides[1]) < 150:
            care = self.random.choice((1, 1, 0.9, 0))
            for resolvent in (one + other for one in sides[0] for other in sides[1]):
                kept = [x for x in resolvent if abs(x) != abs(pivot)]
                editor.add(kept, learned=self.random.random() >= care)
        return editor.eliminate(pivot)

    def try_rat(self):
        if self.random.random() < 0.5:
            return self.editor.add_rat([self.literal() for _ in range(self.random.randint(1, 3))])
        return self.editor.add_rat(self.candidate(self.clause()))

    def try_define(self):
        if not self.variables_left:
            return False
        self.variables_left -= 1
        a, b = self.literal(), self.literal()
        x = self.editor.new_variable()
        for clause in self.random.sample([[-x, a], [-x, b], [x, -a, -b], [x, self.literal()]], 3):
            self.editor.add_rat(clause)
        return True

    def try_probe(self):
        """It leaves its assumptions standing, and may go on past a conflict."""
        editor, assumed = self.editor, []
        if self.random.random() < 0.5:
            editor.ignore(self.clause(), self.random.random() < 0.5)
        for _ in range(self.random.randint(1, 4)):
            assumed.append(self.literal())
            if editor.assume(assumed[-1]) and self.random.random() < 0.7:
                editor.add([-x for x in assumed], learned=self.random.random() < 0.5)
            if self.random.random() < 0.2:
                editor.backtrack(self.random.randint(-1, 3))
            editor.count(assumed[0])
            self.state.watches(assumed[0])

    def try_units(self):
        self.editor.apply_units()
