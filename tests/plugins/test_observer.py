import json
from collections import Counter

import pytest

import satkit
from tests.checks import pigeonhole, solve_checked
from tests.plugins.spies import config

BUSY = {
    "restart": {"name": "cold", "interval": 20, "inner": {"name": "fixed", "interval": 5}},
    "deletion": {"name": "size", "interval": 20},
}


def trace(**options):
    return config(observer=[{"name": "trace", **options}], **BUSY)


def events_in(text):
    return [json.loads(line) for line in text.splitlines()]


def test_progress_prints_comments_on_counted_work(capsys):
    def rows():
        tables = config(observer=[{"name": "progress", "interval": 100}])
        assert solve_checked(pigeonhole(6), tables).stats == unobserved
        return [line.split() for line in capsys.readouterr().out.splitlines()]

    unobserved = satkit.solve(pigeonhole(6), config()).stats
    first, second = rows(), rows()
    assert {row[0] for row in first} == {"c"}
    assert first[0][1:4] == ["seconds", "mode", "conflicts"]
    assert first[1][-2:] == ["42", "133"]
    assert 5 < len(first) < unobserved.conflicts / 4
    assert [row[2:] for row in first] == [row[2:] for row in second]


def test_progress_is_silent_on_a_short_search(capsys):
    satkit.solve(pigeonhole(3), config(observer=["progress"]))
    assert capsys.readouterr().out == ""


def test_a_trace_tells_the_whole_search(capsys):
    stats = solve_checked(pigeonhole(5), trace()).stats
    events = events_in(capsys.readouterr().out)
    assert events[0] == {"event": "start", "version": 1, "seed": 0}
    assert events[-1] == {"event": "finish", "status": "UNSAT"}
    count = Counter(event["event"] for event in events)
    assert (count["decide"], count["learn"]) == (stats.decisions, stats.conflicts)
    assert (count["restart"], count["reduce"]) == (stats.restarts, stats.reductions)
    assert count["forget"] and count["refute"] == 1
    true = set()
    for event in events:
        if event["event"] in ("decide", "propagate"):
            true.update(event.get("literals") or [event["literal"]])
        elif event["event"] == "unassign":
            assert true >= set(event["literals"])
            true -= set(event["literals"])
        elif event["event"] in ("conflict", "refute"):
            assert true >= {-literal for literal in event["clause"]}


@pytest.mark.parametrize(
    ("detail", "kept"), [("conflicts", set()), ("decisions", {"decide"})], ids=str
)
def test_less_detail(detail, kept, capsys):
    satkit.solve(pigeonhole(3), trace(detail=detail))
    kinds = {event["event"] for event in events_in(capsys.readouterr().out)}
    assert kinds & {"decide", "propagate", "unassign", "learn"} == kept | {"learn"}


def test_a_trace_file_spans_the_calls_and_replaces_an_older_trace(tmp_path):
    path = tmp_path / "trace.jsonl"
    for _ in range(2):
        solver = satkit.Solver(trace(path=str(path)))
        solver.add_clause([1, 2])
        solver.solve()
        solver.solve([-1, -2])
    statuses = [event["status"] for event in events_in(path.read_text()) if "status" in event]
    assert statuses == ["SAT", "UNSAT"]


def test_a_trace_overwrites_nothing_else(tmp_path):
    path = tmp_path / "mine.cnf"
    path.write_text("p cnf 1 1\n1 0\n")
    with pytest.raises(satkit.OutputError, match=r"mine\.cnf: .* holds something else"):
        satkit.solve(path, trace(path=str(path)))
    assert path.read_text() == "p cnf 1 1\n1 0\n"
    with pytest.raises(satkit.OutputError, match="cannot write the trace: No such file"):
        satkit.solve(path, trace(path=str(tmp_path / "absent" / "trace")))
