"""How formulas are spelt in text. The parser and the printer share it."""

import re

# The higher binds tighter. All but implication group to the left.
STRENGTHS = {"else": 0, "iff": 1, "implies": 2, "or": 3, "xor": 4, "and": 5, "not": 6}

# The first spelling of each is the one that is printed. Words may be in any case.
SPELLINGS = {
    "not": ["~", "!", "¬", "not"],
    "and": ["&", "&&", "∧", "/\\", "and"],
    "or": ["|", "||", "\N{LOGICAL OR}", "\\/", "or"],
    "xor": ["^", "⊕", "⊻", "xor"],
    "implies": ["->", "-->", "=>", "==>", ">>", "→", "⟶", "⇒", "⟹", "implies"],
    "iff": ["<->", "<-->", "<=>", "<==>", "↔", "⟷", "⇔", "⟺", "≡", "iff"],
    "true": ["true", "\N{DOWN TACK}"],
    "false": ["false", "⊥"],
    **{word: [word] for word in ("if", "then", "else", "ite", "at_most", "at_least", "exactly")},
    **{mark: [mark] for mark in "(),"},
}
KINDS = {spelling: kind for kind, spellings in SPELLINGS.items() for spelling in spellings}

# Combining accents count as letters, and an index or a prime may follow: x[1,2], x'.
NAME = re.compile(r"[^\W\d](?:[\w.'\u0300-\u036f]|\[[\w,]+\])*")


def spell_name(name: str) -> str:
    """As it is, or else in double quotes, as in JSON."""
    if NAME.fullmatch(name) and name.lower() not in KINDS and name.isprintable():
        return name
    import json

    return json.dumps(name, ensure_ascii=not name.isprintable())
