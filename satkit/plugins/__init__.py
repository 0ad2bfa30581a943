"""The built-in plugins. They register through the entry point group `satkit`, as any others do."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from satkit.hookspecs import hookimpl

__all__: list[str] = []


class _Folder(Mapping[str, type]):
    """The plugin "a-b" is the class AB in the module a_b, imported only when a run needs it."""

    def __init__(self, package: str, names: str) -> None:
        self.package = package
        self.names = names.split()

    def __getitem__(self, name: str) -> type:
        if name not in self.names:
            raise KeyError(name)
        module = import_module(f"{__name__}.{self.package}.{name.replace('-', '_')}")
        return getattr(module, name.title().replace("-", ""))

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


@hookimpl
def satkit_decision() -> Mapping[str, type]:
    return _Folder("decision", "vsids vmtf chb dlis watched-dlis priority ordered random")


@hookimpl
def satkit_phase() -> Mapping[str, type]:
    return _Folder("phase", "saved target fixed random jeroslow-wang dlis")


@hookimpl
def satkit_restart() -> Mapping[str, type]:
    return _Folder("restart", "never fixed geometric luby glucose cold")


@hookimpl
def satkit_deletion() -> Mapping[str, type]:
    return _Folder("deletion", "never activity glue tiered size")


@hookimpl
def satkit_preprocessor() -> Mapping[str, type]:
    from satkit.plugins.preprocess import NAMES

    return _Folder("preprocess", NAMES)


@hookimpl
def satkit_observer() -> Mapping[str, type]:
    return _Folder("observer", "progress trace")
