"""Compiled building blocks for plugins.

`satkit` exports those that Python can use. The others, such as `circuit` and `embedded`, have C
methods only, and compiled plugins import them from here.
"""

from satkit.support.portable import lock_file

__all__ = ["lock_file"]
