"""Private: find the plugins that are installed or loaded from files, by hook and name."""

from satkit.registry.catalog import Catalog, current_catalog, load_plugin, load_plugin_file
from satkit.registry.entry_points import BUILTIN
from satkit.registry.offers import Offer

__all__ = ["BUILTIN", "Catalog", "Offer", "current_catalog", "load_plugin", "load_plugin_file"]
