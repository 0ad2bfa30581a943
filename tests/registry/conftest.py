import sys

import pytest

from satkit.registry import catalog

PLUGIN = '''\
import satkit
{prelude}

class Mine(satkit.Decision):
    """Branch as I please."""

@satkit.hookimpl
def satkit_decision():
    return {{"{name}": Mine}}
'''


@pytest.fixture(autouse=True)
def fresh_catalog(monkeypatch, tmp_path):
    monkeypatch.setattr(catalog, "_catalog", None)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)
    yield
    for name in [name for name in sys.modules if name.startswith("thirdparty_")]:
        del sys.modules[name]


@pytest.fixture
def plugin_source():
    return lambda name="mine", prelude="": PLUGIN.format(name=name, prelude=prelude)


@pytest.fixture
def install(tmp_path):
    """Lay out a distribution as pip would, in a folder at the front of the path."""

    def install(name, source, folder="site"):
        info = tmp_path / folder / f"satkit_{name}-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Name: satkit-{name}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(
            f"[console_scripts]\nx = absent:main\n\n[satkit]\n{name} = thirdparty_{name}\n"
        )
        (info.parent / f"thirdparty_{name}.py").write_text(source)
        sys.path.insert(0, str(info.parent))
        return info.parent

    return install
