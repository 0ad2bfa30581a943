"""Small formulas whose runs can be followed by hand."""


def clauses(text):
    return [[*map(int, part.split())] for part in text.strip("()").split(") (")]


ONE_CONFLICT = clauses("(1 4) (1 -3 -5) (-1 2) (-1 3 5) (-2 -4) (-2 3) (-3 4) (2 -4 5)")
LONG_JUMP = clauses(
    "(-1 -2) (-1 3) (-3 -4) (2 4 5) (-5 6 -7) (2 7 8) (-8 -9) (-8 10) (9 -10 11) (-10 -12) (-11 12)"
)
ONE_MODEL = clauses("(1 2) (-1 3) (-2 4) (-3 -4) (2 -3)")
TWO_MODELS = clauses("(1 2) (-1 3) (-2 -3) (2 3) (-1 -2)")
NO_MODEL = clauses("(1 2) (1 -2) (-1 3) (-1 -3) (2 4) (2 -4) (-2 4) (-2 -4)")
UNITS = clauses("(3) (1 -2 -3) (-1 -2) (-1 -3) (-1 2 -3) (1 4)")
PURE = clauses("(1 2) (-1 3) (3 4) (2 -4 5)")
SUBSUMING = clauses("(-1 -2 -3) (-1 2 -3)")
