"""A run packed with the files that it needs, and what a worker on another machine does with it."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from satkit.lab import environment
from satkit.lab.executor import LocalExecutor, Outcome
from satkit.lab.plugin_files import read_bundle, write_bundle
from satkit.lab.runs import Run
from satkit.lab.solvers import Configured, External

# On a worker: the executor of each run under way, and the benchmark that it belongs to.
UNDER_WAY: dict[LocalExecutor, str] = {}


@dataclass(frozen=True)
class Parcel:
    benchmark: str
    run: Run
    formula: bytes
    plugins: dict[str, dict[str, bytes]]
    packages: dict[str, str]

    @classmethod
    def of(cls, benchmark: str, run: Run) -> "Parcel":
        plugins = {}
        if isinstance(solver := run.solver, Configured):
            files = zip(solver.plugin_files.items(), solver.identity["plugins"], strict=True)
            for (origin, path), description in files:
                plugins[origin] = read_bundle(path, description.get("imports", ()))
        packages = {k: v for k, v in environment.versions().items() if k != "python"}
        return cls(benchmark, run, run.instance.path.read_bytes(), plugins, packages)

    def unpacked(self, folder: Path) -> Run:
        """The same run, on copies of its files."""
        instance, solver = self.run.instance, self.run.solver
        path = write_bundle({instance.path.name: self.formula}, folder / "instance")
        instance = replace(instance, path=path)
        if isinstance(solver, Configured):
            files = {
                origin: str(write_bundle(bundle, folder / f"plugin-{number}"))
                for number, (origin, bundle) in enumerate(self.plugins.items())
            }
            solver = replace(solver, plugin_files=files)
        return replace(self.run, instance=instance, solver=solver)


def perform_parcel(parcel: Parcel) -> Outcome:
    if lack := what_is_lacking(parcel):
        return f"the worker on {environment.machine()['host']} {lack}; its runs were left out"
    with LocalExecutor(1) as executor:
        UNDER_WAY[executor] = parcel.benchmark
        try:
            return executor.perform(parcel.unpacked(executor.scratch))
        finally:
            del UNDER_WAY[executor]


def what_is_lacking(parcel: Parcel) -> str | None:
    """A record must not carry the name of one solver and the time of another."""
    solver = parcel.run.solver
    if isinstance(solver, External):
        return None if shutil.which(solver.words[0]) else f"has no program {solver.words[0]!r}"
    for package, version in parcel.packages.items():
        if environment.versions().get(package) != version:
            return f"does not have {package} {version}"
    return None


def stop_runs(benchmark: str) -> None:
    for executor, owner in list(UNDER_WAY.items()):
        if owner == benchmark:
            executor.launcher.stop()
