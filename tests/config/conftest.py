import pytest

from satkit.config import load_config
from satkit.registry import catalog, load_plugin
from tests.config import toys


@pytest.fixture(autouse=True)
def registered_toys(monkeypatch, tmp_path):
    monkeypatch.setattr(catalog, "_catalog", catalog.current_catalog())
    monkeypatch.chdir(tmp_path)
    load_plugin(toys)


@pytest.fixture
def single(registered_toys):
    return load_config(
        {
            "extends": "none",
            "decision": {"name": "fading", "decay": 0.8},
            "phase": "sign",
            "restart": {"name": "steady", "interval": 7},
            "deletion": "hoard",
            "preprocess": ["trim", "polish"],
        }
    )


@pytest.fixture
def dual(single):
    modes = {"focused": {"decision": "queue"}, "stable": {"share": 2, "restart": "growing"}}
    return load_config({"extends": single, "modes": modes})
