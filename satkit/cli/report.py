"""`satkit report`"""

import os
from collections.abc import Mapping, Sequence

import click

from satkit.cli._failures import warn
from satkit.formats.outputs import check_outputs, open_output
from satkit.support.errors import OutputError
from satkit.support.extras import needing_extra

NO_PAGES = ".jsonl", ".pdf", ".svg", ".png", ".csv"


@click.command("report")
@click.argument("results", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE.html", help="Write the page here.")
@click.option(
    "--solver", "solvers", multiple=True, metavar="NAME", help="Use only these. Repeatable."
)
@click.option(
    "--pair",
    nargs=2,
    metavar="A B",
    help="The two that the verdict and the scatter plot compare.  [default: the best two]",
)
@click.option("--plots", metavar="DIR", help="Also write each plot into this folder.")
@click.option(
    "--plot-format",
    type=click.Choice(["svg", "pdf", "png"]),
    help="The format of those.  [default: svg]",
)
@click.option("--tables", metavar="DIR", help="Also write each table into this folder, as CSV.")
def command(
    results: Sequence[str],
    output: str | None,
    solvers: Sequence[str],
    pair: tuple[str, str] | None,
    plots: str | None,
    plot_format: str | None,
    tables: str | None,
) -> None:
    """Say which solver is better, from the RESULTS files of `satkit bench`.

    It prints the verdict. The page has the evidence, and works offline.
    """
    if plot_format and plots is None:
        raise click.UsageError("--plot-format needs --plots DIR")
    if pair and pair[0] == pair[1]:
        raise click.UsageError("--pair needs two different solvers")
    if output is not None and output.lower().endswith(NO_PAGES):
        raise click.UsageError(f"-o {output}: -o is for the HTML page; see --plots and --tables")
    check_outputs({"report": output}, results)
    with needing_extra("lab", "satkit report"):
        from satkit.lab.report.document import Report
    report = Report(results, solvers, pair)
    if output is not None:
        page = report.page()
        with open_output(output, what="report") as file:
            file.write(page)
    if plots is not None:
        write_files(plots, report.plot_files(plot_format or "svg"), "plot", results)
    if tables is not None:
        write_files(tables, report.table_files(), "table", results)
    for message in [*report.remarks, *report.alarms]:
        warn(message)
    click.echo("\n".join(report.verdict), err=output == "-")


def write_files(folder: str, files: Mapping[str, bytes], what: str, inputs: Sequence[str]) -> None:
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise OutputError(f"{folder}: cannot write the {what}s: it is a file, not a folder")
    os.makedirs(folder or ".", exist_ok=True)
    for name, content in files.items():
        with open_output(os.path.join(folder, name), inputs=inputs, what=what) as file:
            file.write(content)
