"""The reference of the built-in options: `python -m satkit.config.reference > docs/options.md`."""

from collections.abc import Iterator, Mapping
from typing import Any

from satkit.config.layers import SEED
from satkit.config.model import LISTS
from satkit.config.modes import SHARE
from satkit.config.writing import toml_value
from satkit.hookspecs import HOOKS
from satkit.kernel.settings import SearchSettings
from satkit.registry import BUILTIN, current_catalog
from satkit.registry.descriptions import summary
from satkit.support.options import Option, declared_options, describe_allowed

OPTION_HEADINGS = ("option", "default", "allowed", "meaning")

_INTRODUCTION = """\
# Options

Every built-in plugin and its options, with the defaults of the plugin itself; a preset may set
others. [Configuration](configuration.md) says how to set them. `satkit plugins show NAME` prints
the same for any plugin.

Generated from the declarations by `python -m satkit.config.reference > docs/options.md`.\
"""


def option_rows(options: Mapping[str, Option[Any]]) -> list[tuple[str, str, str, str]]:
    return [
        (name, _default(option), describe_allowed(option), option.help)
        for name, option in options.items()
    ]


def reference_page() -> str:
    return "\n\n".join(_blocks()) + "\n"


def _default(option: Option[Any]) -> str:
    default = option.default
    return default.__name__ if isinstance(default, type) else toml_value(default)


def _blocks() -> Iterator[str]:
    yield _INTRODUCTION
    yield "## General"
    yield _table({"seed": SEED, "modes.NAME.share": SHARE})
    yield "## `[search]`"
    yield _table(declared_options(SearchSettings))
    headers = {hook: f"[[{key}]]" for key, (hook, _) in LISTS.items()}
    for hook in HOOKS:
        yield f"## `{headers.get(hook, f'[{hook}]')}`"
        for offer in sorted(current_catalog().offers(hook), key=lambda offer: offer.name):
            if offer.origin == BUILTIN:
                yield f"### {hook} `{offer.name}`"
                yield summary(offer.load())
                yield _table(declared_options(offer.load()))


def _table(options: Mapping[str, Option[Any]]) -> str:
    if not options:
        return "No options."
    rows = [(f"`{name}`", f"`{default}`", *rest) for name, default, *rest in option_rows(options)]
    return "\n".join(
        f"| {' | '.join(cell.replace('|', '&#124;') for cell in row)} |"
        for row in (OPTION_HEADINGS, ("---",) * len(OPTION_HEADINGS), *rows)
    )


if __name__ == "__main__":
    print(reference_page(), end="")
