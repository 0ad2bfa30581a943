"""Parity, symmetry and counting for preprocessors: find such structure, and prove what follows."""

from satkit.structure.pigeonhole import refute_pigeonhole
from satkit.structure.scans import find_xors, longest_clauses
from satkit.structure.symmetries import SymmetryFinder
from satkit.structure.xor_sums import add_xor_sum

__all__ = ["SymmetryFinder", "add_xor_sum", "find_xors", "longest_clauses", "refute_pigeonhole"]
