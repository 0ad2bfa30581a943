"""Compiles each module that has a .pxd beside it, against the installed satkit."""

from setuptools import setup

try:
    from satkit.compiling import extensions
except ModuleNotFoundError:
    raise SystemExit(
        "error: the build must see satkit: install it from its clone, "
        "then use pip install --no-build-isolation"
    ) from None

setup(ext_modules=extensions("satkit_lrb"))
