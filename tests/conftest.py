import os
from pathlib import Path
from runpy import run_path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "satkit",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("satkit")


def pytest_addoption(parser):
    parser.addoption(
        "--install-from",
        action="append",
        default=[],
        choices=["wheel", "sdist", "git"],
        help="also test an installation from this source, which takes a full build",
    )


def pytest_sessionstart():
    built = run_path(str(ROOT / "satkit/support/built.py"))
    if stale := built["stale_sources"]() + built["orphans"]():
        more = f" and {len(stale) - 1} more" if stale[1:] else ""
        raise pytest.UsageError(f"the build is stale ({stale[0]}{more}): run `make build`")


def pytest_runtest_setup(item):
    if os.environ.get("SATKIT_CHECKED") == "1" and item.get_closest_marker("no_sanitizers"):
        pytest.skip("cannot run under sanitizers")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real formulas, with benchmarks/ and wild/ in it."""
    folder = os.environ.get("SATKIT_CORPUS")
    if not folder:
        pytest.skip("SATKIT_CORPUS is not set")
    if not Path(folder).is_dir():
        pytest.fail(f"SATKIT_CORPUS names {folder}, which is not a folder")
    return Path(folder).resolve()
