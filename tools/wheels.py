"""Build a manylinux wheel into dist/ for each supported Python on this machine.

    python tools/wheels.py            all of them
    python tools/wheels.py --newest   only print the path of the newest

It looks on PATH and under pyenv. Each wheel is built from the sdist, so it holds nothing stale.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ASK_VERSION = "import sys; print(sys.implementation.name, *sys.version_info[:2])"


def pythons() -> list[Path]:
    """One CPython for each supported version, the oldest first."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    oldest = tuple(map(int, re.findall(r"\d+", project["requires-python"])))
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
    found = {sys.version_info[:2]: Path(sys.executable)}
    for path in (path for folder in folders for path in sorted(folder.glob("python3.*"))):
        if re.fullmatch(r"python3\.\d+", path.name) and os.access(path, os.X_OK):
            # One of pyenv's shims fails unless its version is the selected one.
            words = subprocess.run([path, "-c", ASK_VERSION], capture_output=True).stdout.split()
            if words[:1] == [b"cpython"]:
                found.setdefault((int(words[1]), int(words[2])), path)
    return [found[version] for version in sorted(found) if version >= oldest]


def run(*command: object) -> None:
    # auditwheel needs patchelf, which is installed beside this Python.
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    if code := subprocess.call(list(map(str, command)), env=os.environ | {"PATH": path}):
        sys.exit(code)


def main() -> None:
    if sys.argv[1:] == ["--newest"]:
        print(pythons()[-1])
        return
    with tempfile.TemporaryDirectory() as scratch:
        skipped = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "*.so", "__pycache__")
        clone = shutil.copytree(ROOT, Path(scratch, "clone"), ignore=skipped)
        run(sys.executable, "-m", "build", "--quiet", "--sdist", "--outdir", scratch, clone)
        (sdist,) = Path(scratch).glob("*.tar.gz")
        for number, python in enumerate(pythons()):
            print(f"Building for {python}", flush=True)
            folder = Path(scratch, str(number))
            run(
                python,
                "-m",
                "pip",
                "wheel",
                "-q",
                "--no-deps",
                "--no-cache-dir",
                "-w",
                folder,
                sdist,
            )
            (wheel,) = folder.glob("*.whl")
            run(sys.executable, "-m", "auditwheel", "repair", "--strip", "-w", ROOT / "dist", wheel)


if __name__ == "__main__":
    main()
