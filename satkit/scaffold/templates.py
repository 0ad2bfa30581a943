"""The files of a new package, for `string.Template`."""

PYPROJECT = """\
[build-system]
requires = [$requires]
build-backend = "setuptools.build_meta"

[project]
name = "satkit-$name"
version = "0.1.0"
description = "The $hook plugin $name for the SAT solver satkit"
readme = "README.md"
requires-python = ">=3.11"
# satkit is not listed as a dependency: on PyPI, that name belongs to another project.

[project.entry-points.satkit]
$name = "$package"

[tool.setuptools]
packages = ["$package"]
package-data = { "*" = ["*.pxd"] }
"""

SETUP = '''\
"""Compiles each module that has a .pxd beside it, against the installed satkit."""

from setuptools import setup

try:
    from satkit.compiling import extensions
except ModuleNotFoundError:
    raise SystemExit(
        "error: the build must see satkit: install it from its clone, "
        "then use pip install --no-build-isolation"
    ) from None

setup(ext_modules=extensions("$package"))
'''

INIT = '''\
"""Registers the plugin with satkit."""

import satkit

from .plugin import $cls


@satkit.hookimpl
def satkit_$hook() -> dict[str, type[satkit.$base]]:
    return {"$name": $cls}
'''

PLUGIN = """\
import satkit


class $cls(satkit.$base):
$body"""

HEADER = """\
# The C types of plugin.py, which stays plain Python.
#
# - An attribute that is declared here is a C field. Any other lives in __dict__, as usual.
# - A hook that is not declared here counts as `with gil`. Remove a hook's line with the hook.
# - `with gil` lets a hook hold any Python code. Once it uses only C fields, numbers and the
#   methods of satkit that take and give those, write `nogil` instead: it is then as fast as a
#   built-in, and solvers in several threads run in parallel. Cython names each line that stands
#   in the way. Options are Python objects, so copy them to C fields in setup().
# - Integers in C fields, and local ones, have 64 bits at most and wrap around.

cimport satkit


cdef class $cls(satkit.$base):
$attributes

$hooks
"""

CONFIG = """\
# satkit solve FILE --config config.toml
extends = "default"

$table
"""

TEST = """\
from satkit.testing import check_plugin


def test_models_proofs_and_determinism():
    check_plugin("$name", hook="$hook")
"""

README = """\
# satkit-$name

The $hook plugin `$name` for the SAT solver satkit. It is in `$package/plugin.py`.

Install it where satkit is installed, from this folder:

```sh
$install
```

$editing

```sh
satkit plugins show $name
satkit plugins check $name                    # or: pytest
satkit solve formula.cnf --config config.toml --profile
satkit bench formulas/ --config default --config config.toml
```
"""

INSTALL = "pip install --editable ."
EDITING = "Your edits then take effect at once."

INSTALL_COMPILED = """\
pip install "Cython>=3.3,<4" "setuptools>=77"
pip install --no-build-isolation ."""
EDITING_COMPILED = """\
That needs a C compiler. Run the second line again after each edit, and after each update of satkit.
`plugin.pxd` holds the C types, and says how to make the hooks faster still."""

GITIGNORE = """\
build/
*.egg-info/
*.so
__pycache__/
"""
