"""Private: the textbook procedures, in plain Python and written to be read.

Each takes clauses and a Log. It gives true literals that satisfy them all, where a variable that
is left out is false, or else None, once it has derived the empty clause.
"""
