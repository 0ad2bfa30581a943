"""Private: writes a new plugin package, for `satkit plugins new`."""

from satkit.scaffold.package import create_package
from satkit.scaffold.starters import STARTERS

__all__ = ["STARTERS", "create_package"]
