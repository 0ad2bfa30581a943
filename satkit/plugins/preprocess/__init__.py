"""Simplification, before the search and between restarts."""

NAMES = """
    pure-literals subsumption dp-elimination probing equivalences vivification blocked-clauses
    congruence sweeping variable-addition lucky walk parity counting
    light-elimination symmetry
"""
