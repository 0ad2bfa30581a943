"""The core on a system that lacks what only POSIX has."""

import subprocess
import sys

import pytest

from tests.checks import dimacs, pigeonhole

WITHOUT_POSIX = """
import os, signal, sys, types
import multiprocessing.popen_fork  # Python has one of these for each system.
multiprocessing.popen_fork.signal = types.SimpleNamespace(**vars(signal))
for name in "fcntl", "resource", "pwd", "grp", "termios":
    sys.modules[name] = None
for name in "fork", "pread", "sched_getaffinity":
    delattr(os, name)
for name in "SIGKILL", "SIGALRM", "setitimer", "pthread_sigmask":
    delattr(signal, name)
from satkit.cli.main import main
if __name__ == "__main__":
    main()
"""


@pytest.mark.parametrize(
    "flags",
    [
        "--proof out.drat --time-limit 100",
        "--set observer+=trace --set observer.trace.path=trace.jsonl",
        "--jobs 2 --proof out.drat",
        "--split --checkpoint run",
        "--share --jobs 2",
    ],
)
def test_solve_and_verify_need_no_posix(flags, tmp_path):
    (tmp_path / "main.py").write_text(WITHOUT_POSIX)
    (tmp_path / "f.cnf").write_text(dimacs(pigeonhole(4)))
    command = [sys.executable, "main.py", "solve", "f.cnf", "--checker", "builtin", *flags.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (20, "") and "verified by builtin" in done.stdout
