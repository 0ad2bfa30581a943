"""Signals, limits and failures of the system, which take a process of their own."""

import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.checks import dimacs, refuted_by_search

PLUGINS = """\
import sys, time
import satkit

def ready():
    print("ready", file=sys.stderr, flush=True)

class Herald(satkit.Observer):
    def setup(self):
        ready()

class Stuck(satkit.Decision):
    def pick(self):
        ready()
        time.sleep(1000)

class Deaf(satkit.Decision):
    def pick(self):
        while True:
            try:
                ready()
                time.sleep(1000)
            except Exception:
                pass

class Talker(satkit.Observer):
    def on_restart(self):
        print("restart")

@satkit.hookimpl
def satkit_decision():
    return {"stuck": Stuck, "deaf": Deaf}

@satkit.hookimpl
def satkit_observer():
    return {"herald": Herald, "talker": Talker}
"""


@pytest.fixture
def start(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("endless.cnf").write_text(dimacs(refuted_by_search(210)))
    Path("unsat.cnf").write_text(dimacs(refuted_by_search(42)))
    Path("plugins.py").write_text(PLUGINS)
    processes = []

    def start(words, **options):
        command = [sys.executable, "-m", "satkit", "solve", "--plugin=plugins.py", *words.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        processes.append(subprocess.Popen(command, text=True, **(pipes | options)))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


def finish(process):
    stdout, stderr = process.communicate(timeout=60)
    return process.returncode, stdout, stderr


def assert_stopped(process, why):
    code, stdout, stderr = finish(process)
    assert (code, stderr.replace("ready\n", "")) == (0, "")
    assert f"c stopped by {why}\n" in stdout
    assert "c conflicts:" in stdout
    assert stdout.endswith("\ns UNKNOWN\n")


def assert_failed(process, cause):
    code, stdout, stderr = finish(process)
    assert code == 1
    assert all(line.startswith("c ") for line in stdout.splitlines())
    assert "verified" not in stdout
    (message,) = stderr.splitlines()
    assert message.startswith("satkit: error: ")
    assert cause in message


def limit(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("setting", ["observer+=herald", "decision.name=stuck"])
def test_a_signal_while_solving(start, number, setting):
    process = start(f"endless.cnf --set {setting}")
    assert process.stderr.readline() == "ready\n"
    process.send_signal(number)
    assert_stopped(process, "a signal while solving")


def test_a_signal_while_waiting_for_input(start):
    os.mkfifo("pipe")
    process = start("pipe")
    with open("pipe", "w"):
        process.send_signal(signal.SIGINT)
        assert_stopped(process, "a signal while reading")


def test_a_signal_with_json(start):
    process = start("endless.cnf --json --set observer+=herald")
    process.stderr.readline()
    process.terminate()
    code, stdout, _ = finish(process)
    assert (code, json.loads(stdout)["status"]) == (0, "UNKNOWN")


def test_a_signal_while_checking_ends_the_checker_and_removes_its_files(start, tmp_path):
    checker = tmp_path / "checker"
    checker.write_text("#!/bin/sh\necho $$ > pipe\nexec sleep 1000\n")
    checker.chmod(0o755)
    os.mkfifo("pipe")
    os.mkdir("scratch")
    variables = {"SATKIT_DRAT_TRIM": str(checker), "TMPDIR": str(tmp_path / "scratch")}
    process = start("unsat.cnf --verify", env=os.environ | variables)
    pid = int(Path("pipe").read_text())
    process.terminate()
    assert_stopped(process, "a signal while checking the proof")
    assert not os.listdir("scratch")
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_a_later_signal_ends_a_plugin_that_will_not_stop(start):
    process = start("endless.cnf --set decision.name=deaf")
    while process.stderr.readline():
        process.terminate()
    assert process.wait(60) == -signal.SIGTERM


@pytest.mark.parametrize("words", ["", "--set decision.name=stuck", "--proof pipe"])
def test_the_time_limit(start, words):
    os.mkfifo("pipe")
    code, stdout, _ = finish(start(f"endless.cnf --time-limit 0.5 {words}"))
    assert code == 0
    assert "c stopped by the time limit" in stdout
    assert stdout.endswith("\ns UNKNOWN\n")


def test_the_time_limit_while_the_proof_is_not_taken(start):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)):
        code, stdout, _ = finish(start("endless.cnf pipe --proof-format text --time-limit 1 -q"))
    assert (code, stdout) == (0, "s UNKNOWN\n")


def test_the_time_limit_while_a_plugin_loads(start):
    Path("slow.py").write_text("import time; time.sleep(1000)")
    process = start("unsat.cnf --plugin slow.py --time-limit 0.2")
    assert_stopped(process, "the time limit while starting")


@pytest.mark.parametrize(
    "words",
    ["unsat.cnf", "unsat.cnf -q", "unsat.cnf --json", "endless.cnf -q --set observer=talker"],
)
def test_a_closed_pipe_ends_quietly(start, words):
    reading, writing = os.pipe()
    os.close(reading)
    process = start(words, stdout=writing)
    os.close(writing)
    assert finish(process) == (141, None, "")


def test_without_standard_output_the_exit_code_answers(start):
    Path("sat.cnf").write_text(dimacs([[1]]))
    assert finish(start("sat.cnf", preexec_fn=lambda: os.close(1)))[0] == 10


def test_a_proof_for_a_closed_pipe_is_an_error(start):
    reading, writing = os.pipe()
    os.close(reading)
    process = start("unsat.cnf - -q", stdout=writing)
    os.close(writing)
    assert finish(process) == (
        1,
        None,
        "satkit: error: <stdout>: cannot write the proof: broken pipe\n",
    )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk(start):
    assert_failed(start("unsat.cnf /dev/full --verify"), "no space left")
    with open("/dev/full", "w") as full:
        code, _, stderr = finish(start("unsat.cnf", stdout=full))
    assert (code, stderr) == (1, "satkit: error: No space left on device\n")


@pytest.mark.parametrize("words", ["p", "p.xz", "p --proof-format lrat"])
def test_a_disk_that_fills_up(start, words):
    process = start(f"unsat.cnf {words}", **limit(resource.RLIMIT_FSIZE, 1000))
    assert_failed(process, "cannot write the proof: file too large")


@pytest.mark.no_sanitizers
@pytest.mark.skipif(sys.platform != "linux", reason="the limit is only enforced on Linux")
@pytest.mark.parametrize("variables", [3_000_000, 6_000_000, 200_000_000])
def test_running_out_of_memory(start, variables):
    Path("big.cnf").write_text(f"p cnf {variables} 2\n1 {variables} 0\n-1 -2 0\n")
    process = start("big.cnf --relaxed", **limit(resource.RLIMIT_AS, 200 << 20))
    assert_failed(process, "out of memory")
