# What local search keeps of one clause.
cdef struct Tally:
    int true_count
    int true_variables  # their exclusive or: the variable itself when there is one
    int place  # in the list of false clauses


cdef enum:  # the kinds of gate
    AND
    XOR
    IF_THEN_ELSE
    SETTLED  # it has been merged with another

# The inputs follow it.
cdef struct Gate:
    int kind
    int output
    int size
