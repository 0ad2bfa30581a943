import tomllib

from click.testing import CliRunner

from satkit.cli.main import main
from satkit.config.files import preset_names


def satkit_config(*arguments):
    return CliRunner().invoke(main, ["config", *arguments])


def test_the_output_is_resolved_and_is_itself_a_config(tmp_path):
    printed = satkit_config("minisat", "--set", "seed=3", "--set", "restart.interval=17").stdout
    table = tomllib.loads(printed)
    assert (table["seed"], table["decision"]["name"]) == (3, "vsids")
    assert (table["restart"]["name"], table["restart"]["interval"]) == ("luby", 17)
    (tmp_path / "saved.toml").write_text(printed)
    assert satkit_config(str(tmp_path / "saved.toml")).stdout == printed


def test_without_a_name_it_prints_default():
    assert satkit_config().stdout == satkit_config("default").stdout != ""


def test_every_preset_is_listed_with_a_summary():
    rows = [line.split(maxsplit=1) for line in satkit_config("--list").stdout.splitlines()]
    assert [name for name, _summary in rows] == preset_names()


def test_an_error():
    result = satkit_config("minsat")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "did you mean 'minisat'" in result.stderr
