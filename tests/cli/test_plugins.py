import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from satkit.cli.main import main
from satkit.registry import catalog

SOURCE = '''\
import satkit

class Mine(satkit.Decision):
    """Branch [bold]as I please[/bold].

    And say why.
    """
    bias = satkit.Option(0.5, "how much", low=0.0, high=1.0)

@satkit.hookimpl
def satkit_decision():
    return {"mine": Mine, "vsids": Mine, "wrong": int}
'''


@pytest.fixture(autouse=True)
def plugin_file(monkeypatch, tmp_path):
    monkeypatch.setattr(catalog, "_catalog", None)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(SOURCE)


def satkit_plugins(*arguments):
    result = CliRunner().invoke(main, ["plugins", *arguments])
    return result, [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_the_listing():
    result, lines = satkit_plugins("--plugin", "mine.py")
    assert result.exit_code == 0
    assert "mine decision mine.py interpreted Branch [bold]as I please[/bold]." in lines
    assert "wrong decision mine.py broken" in lines
    assert any(line.startswith("luby restart builtin compiled ") for line in lines)
    clash, broken = result.stderr.splitlines()
    assert "write 'builtin:vsids' or 'mine.py:vsids'" in clash
    assert "not a subclass of satkit.Decision" in broken


def test_a_package_that_fails_to_import_is_reported(tmp_path):
    Path("gone-1.dist-info").mkdir()
    Path("gone-1.dist-info/entry_points.txt").write_text("[satkit]\ngone = absent_module\n")
    sys.path.append(str(tmp_path))
    result, _ = satkit_plugins()
    assert result.exit_code == 0
    assert "gone (absent_module) failed to load: ModuleNotFoundError" in result.stderr


def test_show():
    _, lines = satkit_plugins("show", "mine", "--plugin", "mine.py")
    assert lines[0] == "mine: decision plugin, mine.py, interpreted"
    assert "And say why." in lines
    assert lines[-1] == "bias 0.5 a number from 0.0 to 1.0 how much"


def test_show_an_unknown_name():
    result, _ = satkit_plugins("show", "vsid")
    assert result.exit_code == 1
    assert "unknown plugin 'vsid'; did you mean 'vsids'" in result.stderr
