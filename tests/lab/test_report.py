import csv
import gzip
import math
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from satkit.cli.main import main
from tests.lab.records import experiment, record, write

pytestmark = [pytest.mark.no_sanitizers, pytest.mark.filterwarnings("error::RuntimeWarning")]

MARKUP = "</script><img src=x onerror=alert(1)>$\\frac$ &amp;"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def report(records, *flags):
    if records is not None:
        write(records)
    words = ["report", "r.jsonl", "--tables", "out", *flags]
    return CliRunner().invoke(main, words, catch_exceptions=False)


def table(name):
    with open(f"out/{name}.csv", newline="") as file:
        return list(csv.DictReader(file))


def column(name, heading):
    return {next(iter(row.values())): float(row[heading]) for row in table(name) if row[heading]}


def test_a_comparison_that_can_be_done_by_hand():
    times = {"A": [1, 1, 2, 2, 3, 3, 4, 99], "B": [2, 3, 5, 6, 8, 99, 99, 5]}
    records = [
        record(solver, f"f{i}", seconds, family="easy" if i < 4 else "hard")
        for solver, own in times.items()
        for i, seconds in enumerate(own)
    ]
    assert report(records).stdout.startswith("A solved 1 more than B; PAR-2 0.52x, 95% interval")
    assert column("ranking", "PAR-2 (s)") == {"A": 36 / 8, "B": 69 / 8, "virtual best": 21 / 8}
    assert column("ranking", "solved") == {"A": 7, "B": 6, "virtual best": 8}
    assert column("families", "B: PAR-2") == {"easy": 4, "hard": 53 / 4}
    (tests,) = table("paired-tests")
    assert [tests[key] for key in ("A faster", "B faster", "A solves more")] == ["7", "1", "2"]
    # B's one win has rank 6, and 14 of the 256 ways to choose signs have a rank sum of 6 or less.
    assert float(tests["p (time)"]) == pytest.approx(2 * 14 / 256)
    assert report(None, "--pair", "B", "A").stdout.startswith(
        "B solved 1 fewer than A; PAR-2 1.92x"
    )


def test_a_real_difference_is_told_from_luck():
    assert "is unlikely to be luck" in report(experiment({"A": 1, "B": 3}, 60)).stdout
    assert "could be luck" in report(experiment({"A": 1, "B": 1}, 60)).stdout


def test_the_verdict_names_crashes_and_runs_too_brief_to_tell():
    done = report([record("A", "f", 0.1), record("B", "f", 0.1, outcome="crash")])
    assert "PAR-2 0.005x" in done.stdout and "B crashed on 1 run" in done.stdout
    assert "start-up" in report([record("A", "f", 0.1), record("B", "f", 0.2)]).stdout


def test_the_report_follows_the_last_benchmark_after_an_undone_edit():
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    for code in (10, 3, 10):
        external = f"--external=mine=sh -c 'exit {code}' {{}}"
        CliRunner().invoke(main, ["bench", "f.cnf", external, "-o", "r.jsonl"])
    assert report(None).stdout.startswith("mine solved 1 of 1")


def test_seeds_are_not_taken_for_instances():
    records = [record(s, "f", t, seed=n) for s, t in [("A", 1), ("B", 2)] for n in range(30)]
    assert "An interval needs 5 instances" in report(records).stdout


def test_the_analysis_finds_what_was_put_in():
    report(experiment({"fast": 1, "slow": 3}, 200))
    fates = {row["feature"]: row["fate"] for row in table("collinearity")}
    assert fates["variables"] == "kept" and fates["positive variables"].startswith("dropped")
    rho = column("correlations", "rho, all runs")
    assert rho["variables"] > 0.8 and abs(rho["density"]) < 0.2
    p = column("timeouts", "p")
    assert p["variables"] < 0.001 and p["mean clause length"] > 0.01
    assert column("normality", "p")["time"] < 0.001
    assert column("kruskal-wallis", "p")["solver"] < 0.001
    assert len([row for row in table("dunn") if row["grouped by"] == "variables"]) == 6
    assert column("logistic-regression", "odds times")["variables"] > 10
    slowness = column("linear-regression", "coefficient")["solver slow"]
    assert 0.6 * math.log(3) < slowness < math.log(3)  # The limit hides a part of it.


@settings(max_examples=25)
@given(
    st.integers(1, 3),
    st.lists(st.tuples(st.sampled_from([1, 5, 50]), st.sampled_from([0, 1, 99])), min_size=1),
    st.sampled_from([1, 12]),
)
def test_degenerate_results_give_sentences_and_no_nan(solvers, instances, copies):
    from satkit.lab.report.document import Report

    rows = enumerate(instances * copies)
    write(
        [
            record(f"s{n}", f"f{i}", t * (n + 1), size)
            for i, (size, t) in rows
            for n in range(solvers)
        ]
    )
    made = Report(["r.jsonl"], [], None)
    text = repr([made.verdict, made.ranking, made.comparisons, made.analysis])
    assert not re.search(r"\b(nan|inf)\b", text)
    assert all(section.parts for section in made.analysis)


def test_what_is_left_out_is_named():
    older = [record("A", "f1", 9, build="old"), record("B", "f1", 1, limit=5)]
    done = report([*older, record("A", "f1", 1), record("B", "f1", 2), record("A", "f2", 1)])
    assert "PAR-2 0.50x" in done.stdout
    for cause in ("of older builds", "under older limits", "that another solver lacks"):
        assert f"Left out: 1 run {cause}" in done.stderr
    assert "A solved 2 of 2 runs" in report(None, "--solver", "A").stdout


def test_a_refuted_answer_is_loud_and_does_not_count():
    done = report([record("A", "f", 2, checked_by="model"), record("B", "f", 1, outcome="UNSAT")])
    assert "DISAGREEMENT" in done.stderr and done.stdout.startswith("A solved 1 more than B")


def test_files_that_were_packed_saved_anew_or_cut_short():
    write(experiment({"A": 1, "B": 2}, 6))
    text, verdict = Path("r.jsonl").read_text(), report(None).stdout
    torn = (text + text[:50]).encode()
    for data in (gzip.compress(text.encode()), text.replace("\n", "\r\n").encode("utf-16"), torn):
        Path("r.jsonl").write_bytes(data)
        assert report(None).stdout == verdict


@pytest.mark.parametrize(
    ("records", "flags", "complaint"),
    [
        ([], [], "holds no result"),
        ([record("A", "f", 1), {"a": 1}], [], "r.jsonl:2: this line is not a result"),
        ([record("A", "f", 1, cpu_time="1")], [], "r.jsonl:1: cpu_time cannot be '1'"),
        ([record("A", "f", 1, limits={})], [], "r.jsonl:1: the result lacks 'limits.time'"),
        ([record("A", "f", 1), record("B", "g", 1)], [], "no instance was run by all of A, B"),
        ([record("A", "f", 1)], ["--pair", "A", "a"], "did you mean 'A'"),
        ([record("A", "f", 1)], ["-o", "r.jsonl"], "-o is for the HTML page"),
    ],
)
def test_refusals(records, flags, complaint):
    done = report(records, *flags)
    assert done.exit_code and complaint in done.stderr


def test_names_stay_text_in_plots_and_tables():
    records = [record(name, "f", 1, family="=1+1") for name in (MARKUP[-20:], "_mine")]
    assert report(records, "--plots", "out").exit_code == 0
    for plot in ("cactus", "scatter"):
        words = "".join(ElementTree.parse(f"out/{plot}.svg").getroot().itertext())
        assert MARKUP[-20:] in words and "_mine" in words
    assert table("families")[0]["family"] == "'=1+1"
    report(None, "--plots", "out", "--plot-format", "pdf")
    assert Path("out/scatter.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_in_a_browser(open_page):
    slowness = {"A": 1, "B": 2, MARKUP: 4}
    extra = [record(name, MARKUP, 1, family=MARKUP) for name in slowness]
    verdict = report(experiment(slowness, 20) + extra, "-o", "page.html").stdout.splitlines()[0]
    page = open_page("page.html")
    assert page.inner_text("body").startswith(verdict)
    assert page.evaluate("document.getElementById('cactus').naturalWidth") > 0
    assert page.locator("img").count() == 1 and MARKUP in page.inner_text("#families")
    assert page.locator("#scatter circle").count() == 21

    page.select_option("#horizontal", index=2)
    assert f"and {MARKUP} on" in page.inner_text("#tally")
    assert page.locator("#scatter title").last.text_content().startswith(MARKUP)
    assert not re.search(r"\bnan\b", page.inner_text("body"), re.IGNORECASE)


@pytest.mark.parametrize(
    ("words", "library"),
    [
        ("report r.jsonl", "jinja2"),
        ("tune . --budget 9 -o t.toml", "optuna"),
        ("bench f.cnf --scheduler tcp://127.0.0.1:1", "dask"),
    ],
)
def test_a_missing_library_names_the_install_command(words, library):
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    code = f"import sys; sys.modules['{library}'] = None; from satkit.cli.main import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", code, *words.split()], capture_output=True, text=True
    )
    assert done.returncode == 1 and done.stderr.endswith('pip install ".[lab]"\n')
