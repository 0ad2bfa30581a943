"""Private: writes a new plugin package, for `satkit plugins new`."""

from satkit.scaffold.package import create_package

__all__ = ["create_package"]
