"""Compile every module of the package that has a .pxd header beside it."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {
    "language_level": 3,
    # C types come from the headers, so that the .py files keep ordinary annotations.
    "annotation_typing": False,
    "infer_types": True,
    "cdivision": True,
    "boundscheck": False,
    "wraparound": False,
    "auto_pickle": False,
    "binding": False,
    "embedsignature": True,
}


def extensions() -> list[Extension]:
    sources = (header.with_suffix(".py") for header in sorted(Path("satkit").rglob("*.pxd")))
    return [
        Extension(
            ".".join(source.with_suffix("").parts),
            [str(source)],
            define_macros=[("CYTHON_WITHOUT_ASSERTIONS", None)],
            extra_compile_args=["-O2", "-g0"],
        )
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]


setup(
    ext_modules=cythonize(
        extensions(), build_dir="build/c", compiler_directives=DIRECTIVES, quiet=True
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
