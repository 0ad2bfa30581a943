"""Configs that name every plugin, so that no test depends on the tuning of a preset."""

import satkit


def config(**tables):
    return {
        "extends": "none",
        "decision": {"name": "vsids", "decay": 0.95, "reason_side": False, "reuse_trail": False},
        "phase": {"name": "saved", "initial": False},
        "restart": "never",
        "deletion": "never",
        **tables,
    }


def modes(**tables):
    """The plugins in one mode, which rests again and again."""
    return config(modes={"one": tables, "other": {}}, search={"turn": 2})


class Recorder(satkit.Observer):
    def setup(self):
        self.decisions, self.restarts, self.forgettings, self.reductions = [], [], [], []

    def on_decide(self, literal):
        self.decisions.append(literal)

    def on_restart(self):
        self.restarts.append(self.state.stats.conflicts)

    def on_forget(self):
        self.forgettings.append(self.state.stats.conflicts)

    def on_reduce(self, deleted):
        self.reductions.append(self.state.stats.conflicts)


def record(clauses, conflict_limit=None, **tables):
    recorder = Recorder()
    satkit.solve(clauses, config(observer=[recorder], **tables), conflict_limit=conflict_limit)
    return recorder


def free_variables(state):
    return [v for v in range(1, state.num_vars + 1) if state.is_free(v)]


def open_clauses(state):
    clauses = map(state.literals, state.clauses())
    return [clause for clause in clauses if all(state.value(each) <= 0 for each in clause)]
