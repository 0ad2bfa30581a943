"""Write generated formulas. A formula or an index that was not generated is never replaced."""

from collections.abc import Iterable
from pathlib import Path

from satkit.formats.compression import open_input
from satkit.formats.dialects import holds_cnf
from satkit.formats.outputs import whole_output
from satkit.lab.generate.families import Recipe
from satkit.lab.generate.stream import write_stream
from satkit.support.errors import OutputError

FORMULA_START = b"c satkit generate "
INDEX_START = b"file\tfamily\tstatus\tcommand\n"


def write_formula(recipe: Recipe, path: str | Path) -> str | None:
    """Gives the formula's status, if that is known."""
    if path != "-" and holds_cnf(path):
        spare_foreign(Path(path), FORMULA_START)
    stream = recipe.stream()
    with whole_output(path, "formula", protect_cnf=False) as file:
        write_stream(stream, file, recipe.command())
    return stream.status


def write_folder(recipes: Iterable[tuple[str, Recipe]], folder: Path) -> int:
    """Add the formulas, each with its family, to a folder and to the index that `bench` reads."""
    paths = {folder / recipe.file_name(): (family, recipe) for family, recipe in recipes}
    index = folder / "index.tsv"
    for path, start in [(index, INDEX_START), *((path, FORMULA_START) for path in paths)]:
        spare_foreign(path, start)
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: cannot write the formulas: it is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    lines = index.read_bytes().splitlines()[1:] if index.exists() else []
    rows = {line.partition(b"\t")[0]: line for line in lines}
    for path, (family, recipe) in paths.items():
        cells = path.name, family, write_formula(recipe, path) or "", recipe.command()
        rows[path.name.encode()] = "\t".join(cells).encode()
    index.write_bytes(INDEX_START + b"".join(row + b"\n" for row in rows.values()))
    return len(paths)


def spare_foreign(path: Path, start: bytes) -> None:
    if path.exists():
        with open_input(path) as file:
            if file.peek(len(start))[: len(start)] not in (start, b""):
                raise OutputError(f"{path}: it was not generated, so it stays; choose another path")
