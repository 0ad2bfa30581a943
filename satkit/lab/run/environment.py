"""Describe the software and the machine, so that a result can be traced and repeated."""

import os
import platform
from functools import cache
from importlib import metadata
from typing import Any

from satkit.lab.run.process import MEGABYTE
from satkit.support.portable import usable_cores


@cache
def versions() -> dict[str, str]:
    """Of Python, satkit and the packages that bring plugins."""
    packages = [point.dist for point in metadata.entry_points(group="satkit") if point.dist]
    return {
        "python": platform.python_version(),
        "satkit": metadata.version("satkit"),
        **{package.name: package.version for package in packages},
    }


@cache
def machine() -> dict[str, Any]:
    return {
        "host": platform.node(),
        "system": f"{platform.system()} {platform.release()}",
        "processor": processor(),
        "cores": usable_cores(),
        "memory": os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // MEGABYTE,
    }


def processor() -> str:
    try:
        with open("/proc/cpuinfo", errors="replace") as file:
            return next(line for line in file if "model name" in line).partition(":")[2].strip()
    except (OSError, StopIteration):
        return platform.machine()
