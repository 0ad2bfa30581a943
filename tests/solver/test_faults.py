import errno
import io
import os

import pytest

import satkit
from satkit.proofs import verify
from tests.checks import dimacs, pigeonhole

UNSAT = pigeonhole(4)


class NeverStarted(satkit.Observer):
    def setup(self):
        pytest.fail("the search began")


class Oops(Exception):
    pass


@pytest.fixture(autouse=True)
def in_scratch_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def with_unchecked(edit):
    class Faulty(satkit.Preprocessor):
        def simplify(self, editor):
            edit(editor)

    return {"extends": "minisat", "preprocess": [Faulty], "search": {"check_edits": "none"}}


def test_a_wrong_model_is_withheld():
    config = with_unchecked(lambda editor: editor.delete(editor.occurrences(1)[0]))
    with pytest.raises(satkit.VerificationError, match=r"clause 1 of the input.*withheld"):
        satkit.solve(UNSAT, config)
    solver = satkit.Solver(config)
    solver.add_clauses(UNSAT)
    with pytest.raises(satkit.VerificationError):
        solver.solve()


@pytest.mark.parametrize("proof", [None, True, "p"])
@pytest.mark.parametrize("proof_format", ["binary", "text", "lrat"])
def test_a_wrong_refutation_is_withheld(proof, proof_format):
    config = with_unchecked(lambda editor: editor.add([-1]))
    options = {"proof": proof, "proof_format": proof_format, "checker": "builtin"}
    with pytest.raises(satkit.VerificationError, match="rejects the proof"):
        satkit.solve([[1, 2], [1, -2]], config, verify=True, **options)


def test_the_file_that_the_user_keeps_is_the_one_checked():
    class Vandal(satkit.Observer):
        def on_finish(self, status):
            os.remove("p")
            with open("p", "w") as file:
                file.write("0\n")

    with pytest.raises(satkit.VerificationError):
        satkit.solve(UNSAT, {"observer": [Vandal]}, proof="p", verify=True, checker="builtin")


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent/p", "the folder absent does not exist"),
        (".", "is a directory"),
        ("f.cnf", "overwrite an input"),
        ("link", "overwrite an input"),
        ("other", "overwrite a CNF"),
        ("mine.toml", "overwrite a config"),
        ("mine.py", "overwrite a Python file"),
    ],
)
def test_a_bad_proof_path_fails_before_the_search(tmp_path, path, cause):
    files = {"f.cnf": dimacs(UNSAT), "other": dimacs([[1]]), "mine.toml": "#", "mine.py": "#"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    os.symlink("f.cnf", "link")
    with pytest.raises(satkit.OutputError, match=cause):
        satkit.solve("f.cnf", {"observer": [NeverStarted]}, proof=path)
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_the_config_is_not_overwritten_whatever_its_name(tmp_path):
    (tmp_path / "mine").write_text("seed = 1")
    with pytest.raises(satkit.OutputError, match="overwrite an input"):
        satkit.solve(UNSAT, "./mine", proof="mine")


def test_a_proof_may_be_named_like_a_preset(tmp_path):
    for _ in range(2):
        assert not satkit.solve(UNSAT, "minisat", proof="minisat")


def test_a_file_that_is_not_open_for_writing():
    with open(__file__, "rb") as file, pytest.raises(satkit.OutputError, match="not open"):
        satkit.solve(UNSAT, {"observer": [NeverStarted]}, proof=file)


def test_a_malformed_formula_leaves_the_old_proof(tmp_path):
    (tmp_path / "p").write_text("0\n")
    with pytest.raises(satkit.InputError):
        satkit.solve(io.BytesIO(b"p cnf 1 1\nx 0\n"), proof="p")
    assert (tmp_path / "p").read_text() == "0\n"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize("proof_format", ["binary", "text", "lrat"])
@pytest.mark.parametrize("checked", [False, True])
def test_a_full_disk(proof_format, checked):
    options = {"proof_format": proof_format, "verify": checked}
    with pytest.raises(satkit.OutputError, match=r"/dev/full: .* no space") as failure:
        satkit.solve(UNSAT, proof="/dev/full", **options)
    assert failure.value.errno == errno.ENOSPC
    with open("/dev/full", "wb", 0) as file, pytest.raises(satkit.OutputError, match="no space"):
        satkit.solve(UNSAT, proof=file, **options)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_ends_the_search():
    with pytest.raises(satkit.OutputError) as failure:
        satkit.solve(pigeonhole(14), proof="/dev/full")
    assert not hasattr(failure.value, "__notes__")


def test_a_file_that_takes_a_few_bytes_at_a_time():
    class Narrow(io.FileIO):
        def write(self, data):
            return super().write(data[:7])

    with Narrow("p", "w") as file:
        satkit.solve(UNSAT, proof=file)
    assert verify(UNSAT, "p", checker="builtin")


@pytest.mark.parametrize(
    ("key", "base", "hook"),
    [
        ("decision", satkit.Decision, "pick"),
        ("decision", satkit.Decision, "levels_to_keep"),
        ("phase", satkit.Phase, "sign"),
        ("restart", satkit.Restart, "should_restart"),
        ("deletion", satkit.Deletion, "should_reduce"),
        ("preprocess", satkit.Preprocessor, "simplify"),
        *[
            ("observer", satkit.Observer, hook)
            for hook in [
                *("__init__", "on_variables", "on_formula", "on_decide", "on_propagate"),
                *("on_conflict", "on_learn", "on_unassign", "on_restart", "on_reduce"),
                *("on_refute", "on_finish", "setup"),
            ]
        ],
    ],
)
@pytest.mark.parametrize("profile", [False, True])
def test_a_plugins_exception_comes_through_with_its_name_and_hook(key, base, hook, profile):
    error = Oops("mine")

    def fail(*_):
        raise error

    config = {"extends": "minisat", key: type("Broken", (base,), {hook: fail})}
    with pytest.raises(Oops) as failure:
        satkit.solve(pigeonhole(6), config, profile=profile)
    assert failure.value is error
    (note,) = error.__notes__
    assert f"{base.hook} plugin 'Broken'" in note
    assert f"{hook}()" in note
