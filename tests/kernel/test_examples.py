"""Two searches that are short enough to follow on paper."""

import satkit
from tests.checks import all_models, solve_checked


def follow(clauses, decisions):
    """Solve with these first decisions. Gives the result, and the events in order."""
    events, script = [], list(decisions)

    class Scripted(satkit.Decision):
        def pick(self):
            return abs(script.pop(0)) if script else 0

    class Signs(satkit.Phase):
        def sign(self, variable):
            return variable in decisions

    class Witness(satkit.Observer):
        def on_decide(self, literal):
            events.append(("decide", literal))

        def on_propagate(self, literals):
            events.append(("imply", set(literals)))

        def on_conflict(self, conflict):
            events.append(("learn", list(conflict.learned), conflict.level, conflict.jump_level))

    plugins = {"decision": Scripted, "phase": Signs, "observer": [Witness]}
    return solve_checked(clauses, {"extends": "minisat", **plugins}), events


def test_a_jump_to_the_root_is_no_refutation():
    clauses = [[1, 4], [1, -3, -5], [-1, 2], [-1, 3, 5], [-2, -4], [-2, 3], [-3, 4], [2, -4, 5]]
    result, events = follow(clauses, [1])
    assert [event for event in events if event[0] != "imply"] == [
        ("decide", 1),
        ("learn", [-2], 1, 0),
    ]
    assert [result.model] == all_models(clauses) == [[-1, -2, -3, 4, 5]]
    assert (result.stats.decisions, result.stats.conflicts) == (1, 1)


def test_the_first_uip_is_learned_and_a_level_is_skipped():
    clauses = [[-1, -2], [-1, 3], [-3, -4], [2, 4, 5], [-5, 6, -7], [2, 7, 8], [-8, -9], [-8, 10]]
    clauses += [[9, -10, 11], [-10, -12], [-11, 12]]
    result, events = follow(clauses, [1, -6])
    assert events[:3] == [("decide", 1), ("imply", {-2, 3, -4, 5}), ("decide", -6)]
    assert {-7, 8, -9, 10} <= events[3][1] <= {-7, 8, -9, 10, 11, -11, 12, -12}
    assert events[4] == ("learn", [-8], 2, 0)
    assert result.model in all_models(clauses)
    assert len(all_models(clauses)) == 189
