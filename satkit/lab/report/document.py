"""Puts a report together, as a page and as loose files."""

import base64
from collections.abc import Sequence
from typing import Any

import jinja2

from satkit.formats.limits import count
from satkit.lab import display, summary
from satkit.lab.report import comparison, features, plots
from satkit.lab.report.reading import read_records
from satkit.lab.report.regressions import Regressions
from satkit.lab.report.runs import Runs
from satkit.lab.report.selection import Selection, require_solvers
from satkit.lab.report.tables import Table, as_csv, shown
from satkit.lab.results import Record
from satkit.support.text import printable


class Report:
    def __init__(
        self, paths: Sequence[str], solvers: Sequence[str], pair: tuple[str, str] | None
    ) -> None:
        records, remarks = read_records(paths)
        # Any record may certify an answer, also one that is then left out.
        selection = Selection(summary.judged(records), solvers)
        require_solvers(pair or (), selection.records, "--pair")
        self.runs = runs = Runs(selection.records)
        self.remarks = [
            *map(printable, remarks),
            *selection.remarks,
            *machine_remarks(runs.records),
        ]
        self.alarms = [printable(alarm) for alarm in display.alarms(records)]
        first, *others = map(printable, pair or runs.solvers)
        self.pair = (first, others[0]) if others else None
        p_times = comparison.time_tests(runs)
        self.verdict = comparison.verdict(runs, self.pair, p_times)
        self.ranking = comparison.ranking(runs)
        self.comparisons = [comparison.families(runs), comparison.paired_tests(runs, p_times)]
        regressions = Regressions(runs)
        self.analysis = [
            regressions.collinearity(),
            features.normality(runs),
            features.timeouts(runs),
            regressions.timeouts(),
            features.correlations(runs),
            features.group_differences(runs),
            regressions.times(),
        ]

    def page(self) -> bytes:
        templates = jinja2.Environment(
            loader=jinja2.PackageLoader(__package__, "page"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
        )
        templates.filters["shown"] = shown
        text = templates.get_template("report.html").render(
            report=self,
            setting=self.setting(),
            cactus=base64.b64encode(plots.cactus(self.runs, "svg")).decode(),
            scatter=self.pair and self.scatter_data(),
        )
        return text.encode()

    def setting(self) -> str:
        runs = self.runs
        limits = " or ".join(f"{limit:g}" for limit in sorted(set(runs.frame.limit)))
        return (
            f"{count(len(runs.frame), 'run')}: {count(len(runs.solvers), 'solver')} on "
            f"{count(runs.num_instances, 'instance')}, for at most {limits} s of CPU time each."
        )

    def scatter_data(self) -> dict[str, Any]:
        each = [self.runs.of(name) for name in self.runs.solvers]
        return {
            "solvers": self.runs.solvers,
            "pair": self.pair,
            "range": plots.time_range(self.runs),
            "labels": each[0].label.tolist(),
            "times": [own.time.tolist() for own in each],
            "outcomes": [own.outcome.tolist() for own in each],
        }

    def plot_files(self, file_format: str) -> dict[str, bytes]:
        files = {f"cactus.{file_format}": plots.cactus(self.runs, file_format)}
        if self.pair:
            files[f"scatter.{file_format}"] = plots.scatter(self.runs, self.pair, file_format)
        return files

    def table_files(self) -> dict[str, bytes]:
        sections = [self.ranking, *self.comparisons, *self.analysis]
        parts = (part for section in sections for part in section.parts)
        return {f"{part.name}.csv": as_csv(part) for part in parts if isinstance(part, Table)}


def machine_remarks(records: Sequence[Record]) -> list[str]:
    machines = (record.get("machine") for record in records)
    processors = sorted({str(each.get("processor")) for each in machines if isinstance(each, dict)})
    if len(processors) > 1:
        return [printable(f"The times are from different processors: {'; '.join(processors)}.")]
    return []
