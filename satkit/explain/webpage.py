"""A story as one page that needs no network."""

from dataclasses import asdict
from importlib.resources import files
from string import Template

from satkit.explain.narrator import MOST_WATCHED
from satkit.explain.story import Story
from satkit.support.text import printable, script_json

MOST_CLAUSES = 300  # of the input, besides those that take part in a step
SCRIPTS = "drawing.js", "replay.js", "graph.js", "tree.js", "stepper.js"


def page_of(story: Story, title: str, algorithm: str) -> bytes:
    used = {step.clause for step in story.steps}
    shown = {
        index: clause._asdict()
        for index, clause in enumerate(story.clauses)
        if index < MOST_CLAUSES or index in used or index >= story.num_input
    }
    steps = [asdict(step) for step in story.steps]
    for step in steps:
        step["watches"] = {index: pair for index, pair in step["watches"].items() if index in shown}
    remarks = [f"No answer: {story.steps[-1].text}."] * (story.steps[-1].event == "UNKNOWN")
    if hidden := len(story.clauses) - len(shown):
        remarks.append(f"{hidden} clauses that take part in no step are left out.")
    if not story.has_all_watches:
        remarks.append(f"Watches are followed only up to {MOST_WATCHED} clauses.")
    run = {
        "title": printable(title),
        "algorithm": algorithm,
        "remarks": remarks,
        "hasWatches": algorithm == "cdcl" and story.has_all_watches,
        "clauses": shown,
        "steps": steps,
        "model": story.model,
    }
    page = Template(part("explain.html")).substitute(
        style=part("explain.css"), run=script_json(run), script="\n".join(map(part, SCRIPTS))
    )
    return page.encode()


def part(name: str) -> str:
    return files(__package__).joinpath("page", name).read_text(encoding="utf-8")
