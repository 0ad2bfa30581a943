"""What is public stays: every line of public_api.txt must still describe the package.

After adding to the API, run `python -m tests.test_public_api > tests/public_api.txt`.
"""

import inspect
import re
from pathlib import Path

from tools.reference.compiled import raw_functions
from tools.reference.public import is_public, public_modules

MADE_BY_USERS = {"Solver", "Option"}
PINNED = Path(__file__).with_name("public_api.txt")


def parameters(function):
    """A function's parameters with their defaults, but without types; "" for anything else."""
    function = inspect.unwrap(function)  # A built-in's methods get guards when it is first used.
    if inspect.isfunction(function):
        signature = inspect.signature(function)
        bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
        return str(inspect.Signature(bare))
    # A compiled method has its signature at the start of its docstring.
    found = re.match(r"[\w.]+\((.*)\)", function.__doc__ or "")
    if not inspect.isroutine(function) or not found:
        return ""
    text = re.sub(r": [^,=]*", "", re.sub(r"\[[^=]*?\]+", "", found[1])).replace("= ", "=")
    return f"({', '.join(part.split()[-1] for part in text.split(',') if part)})"


def describe():
    for module in public_modules():
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            function = thing.__init__ if name in MADE_BY_USERS else thing
            yield path + (parameters(function) if inspect.isfunction(function) else "")
            if inspect.isclass(thing) and thing.__base__.__name__ != "Backend":  # A Solver.
                ours = [base for base in thing.__mro__ if base.__module__.startswith("satkit")]
                for member in sorted({key for base in ours for key in vars(base)}):
                    if is_public(thing, member):
                        yield f"{path}.{member}{parameters(getattr(thing, member))}"
    for function in raw_functions():
        yield f"satkit.raw.{function.name}({', '.join(function.parameters)})"


def earlier_forms(line):
    """The line, and what it was before it gained each of the optional arguments at its end."""
    yield line
    while (shorter := re.sub(r"(, \*)?, \w+=[^,=]*(?=(, \*\*\w+)?\)$)", "", line)) != line:
        yield (line := shorter)


def test_nothing_public_has_changed_or_gone():
    kept = {form for line in describe() for form in earlier_forms(line)}
    assert sorted(set(PINNED.read_text().splitlines()) - kept) == []


def test_every_exported_name_is_pinned():
    pinned = {line.partition("(")[0] for line in PINNED.read_text().splitlines()}
    for module in public_modules():
        for name in module.__all__:
            assert f"{module.__name__}.{name}" in pinned


if __name__ == "__main__":
    print(*describe(), sep="\n")
