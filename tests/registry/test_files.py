import importlib
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import satkit
from satkit.config import load_config
from satkit.registry import current_catalog
from satkit.support.errors import ConfigError, PluginError


def origins(name):
    return [offer.origin for offer in current_catalog().named("decision", name)]


def test_a_file_loaded_later_is_seen(plugin_source):
    with pytest.raises(ConfigError, match="unknown decision plugin"):
        load_config("default", ["decision=mine"])
    Path("mine.py").write_text(plugin_source())
    satkit.load_plugin(Path("mine.py"))
    assert load_config("default", ["decision=mine"]).modes[0].decision.name == "mine"


def test_loading_again_neither_clashes_nor_keeps_old_plugins(plugin_source):
    Path("mine.py").write_text(plugin_source("old"))
    satkit.load_plugin("mine.py")
    satkit.load_plugin("./mine.py")
    assert origins("old") == ["mine.py"]
    Path("mine.py").write_text(plugin_source("new"))
    satkit.load_plugin("mine.py")
    assert (origins("old"), origins("new")) == ([], ["mine.py"])


def test_an_installed_module_may_be_loaded_by_hand_too(install, plugin_source):
    install("mine", plugin_source())
    satkit.load_plugin(importlib.import_module("thirdparty_mine"))
    assert origins("mine") == ["satkit-mine"]


def test_a_file_imports_its_neighbours_and_hides_no_module(plugin_source):
    Path("thirdparty_helper.py").touch()
    Path("random.py").write_text(plugin_source(prelude="import thirdparty_helper"))
    satkit.load_plugin("random.py")
    assert origins("mine") == ["random.py"]
    assert hasattr(importlib.import_module("random"), "shuffle")


def test_a_config_unpickles_where_a_copy_of_the_file_was_loaded(plugin_source):
    for path in ("mine.py", "copy_of_mine.py"):
        Path(path).write_text(plugin_source())
    satkit.load_plugin("mine.py")
    worker = (
        "import pickle, sys, satkit; satkit.load_plugin('copy_of_mine.py');"
        "print(pickle.load(sys.stdin.buffer).modes[0].decision.create().__doc__)"
    )
    sent = pickle.dumps(load_config({"decision": "mine"}))
    output = subprocess.check_output([sys.executable, "-c", worker], input=sent)
    assert output.strip() == b"Branch as I please."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("class Mine", "klass Mine", r"SyntaxError: .*mine\.py:4"),
        ("satkit.Decision", "satkit.Decider", r"AttributeError: .*mine\.py:4"),
        ("@satkit.hookimpl", "", r"satkit_decision\(\) lacks the decorator"),
        ("@satkit.hookimpl\ndef satkit_", "def ", "it registers no plugin"),
        ("satkit_decision", "satkit_decisions", "did you mean 'satkit_decision'"),
        ('{"mine": Mine}', "[Mine]", r"satkit_decision\(\) must return"),
        ('"mine"', '"my own"', "'my own' is no name for a plugin"),
        ("satkit.Decision", "satkit.Phase", r"is not a subclass of satkit\.Decision"),
        (": Mine}", ": Mine()}", r"is not a subclass of satkit\.Decision"),
    ],
)
def test_mistakes_in_a_plugin_file(plugin_source, old, new, message):
    Path("mine.py").write_text(plugin_source().replace(old, new))
    with pytest.raises(PluginError, match=f"mine.py failed to load: .*{message}"):
        satkit.load_plugin("mine.py")
        load_config({"decision": "mine"})


def test_a_missing_file():
    with pytest.raises(PluginError, match=r"absent\.py: cannot read the plugin file"):
        satkit.load_plugin("absent.py")
