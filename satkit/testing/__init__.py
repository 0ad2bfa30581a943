"""Test a plugin on generated formulas, as `satkit plugins check` does. It needs no test framework.

def test_my_plugin():
    satkit.testing.check_plugin(MyPlugin)
"""

from satkit.testing.checking import CheckFailure, CheckReport, check_plugin

__all__ = ["CheckFailure", "CheckReport", "check_plugin"]
