"""Simplification, before the search and between restarts."""

NAMES = "pure-literals"
