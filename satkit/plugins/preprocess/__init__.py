"""Simplification, before the search and between restarts. A module with `_` is a shared part."""

NAMES = """
    pure-literals subsumption dp-elimination probing equivalences vivification blocked-clauses
    congruence sweeping variable-addition lucky walk
"""
