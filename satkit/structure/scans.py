"""Passes over all the original clauses, which would be slow in Python."""

from typing import Any

import cython
from cython.cimports.satkit.raw import (
    IntVector,
    LiteralInts,
    Ranking,
    charge,
    clause_after,
    is_learned,
    literals_in,
    size_of,
)

from satkit.kernel.inprocess.editor import Editor


def find_xors(editor: Editor, max_size: int = 10) -> list[tuple[tuple[int, ...], bool]]:
    """The XOR constraints of 2 to `max_size` variables whose clauses are all there.

    Each is its variables, and whether an odd number of them must be true.
    """
    return xors_in(checked(editor), min(max_size, 20))


def longest_clauses(editor: Editor, count: int) -> list[int]:
    """Up to `count` original clauses of three literals or more, the longest first.

    Ties go to the clause whose literals occur negated most often.
    """
    return longest_in(checked(editor), count)


def checked(editor: Any) -> Editor:
    if not isinstance(editor, Editor):
        raise TypeError(f"expected the editor that simplify() was handed, not {editor!r:.40}")
    cython.cast(Editor, editor).edits.budget.require_open()
    return editor


def xors_in(editor: Editor, max_size: int) -> list[Any]:
    """Sorting brings together the clauses with the same variables and parity of negations."""
    ranking, places, seen = Ranking(), LiteralInts(), IntVector()
    clause = clause_after(editor, 0)
    while clause:
        if size_of(editor, clause) <= max_size and may_be_xor(editor, clause):
            ranking.add(clause, key_of(editor, clause))
        clause = clause_after(editor, clause)
    ranking.sort()
    charge(editor, 2 * ranking.size)
    places.fit(editor.state.num_vars)
    found, first = [], 0
    for end in range(1, ranking.size + 1):
        charge(editor, 0)
        if end == ranking.size or ranking.entries[end].key != ranking.entries[first].key:
            if end - first >= 1 << (size_of(editor, ranking.entries[first].item) - 1):
                found.append(xor_of(editor, ranking, first, end, places, seen))
            first = end
    return list(filter(None, found))


def may_be_xor(editor: Editor, clause: int) -> bool:
    """Each literal of an XOR is in half of its clauses."""
    if is_learned(editor, clause):
        return False
    fewest, literals = 1 << (size_of(editor, clause) - 2), literals_in(editor, clause)
    for i in range(size_of(editor, clause)):
        if editor.count(literals[i]) < fewest or editor.count(-literals[i]) < fewest:
            return False
    return True


def key_of(editor: Editor, clause: int) -> int:
    total = negations = 0
    for i in range(size_of(editor, clause)):
        code = abs(literals_in(editor, clause)[i])
        code *= 0x4C957F2D
        total += (code ^ code >> 23) * 0x2C1B3C6D
        negations += literals_in(editor, clause)[i] < 0
    return (total >> 16) * 2 + (negations & 1)


def xor_of(
    editor: Editor, ranking: Ranking, first: int, end: int, places: LiteralInts, seen: IntVector
) -> Any:
    """The XOR that the first of these clauses belongs to, or None if one of its clauses lacks."""
    literals = literals_in(editor, ranking.entries[first].item)
    size, odd = size_of(editor, ranking.entries[first].item), 1
    for i in range(size):
        places.of[abs(literals[i])] = 1 << i
        odd ^= literals[i] < 0
    seen.clear()
    seen.resize(1 << size)
    missing = 1 << (size - 1)
    for index in range(first, end):
        clause = ranking.entries[index].item
        pattern = sign_pattern(editor, clause, places) if size_of(editor, clause) == size else -1
        if pattern >= 0 and not seen.data[pattern]:  # The key has seen to its parity.
            seen.data[pattern] = True
            missing -= 1
    variables = [abs(literals[i]) for i in range(size)]
    for i in range(size):
        places.of[abs(literals[i])] = 0
    charge(editor, 10 + end - first)
    return None if missing else (tuple(variables), odd == 1)


def sign_pattern(editor: Editor, clause: int, places: LiteralInts) -> int:
    """The places of its negated variables, or -1 if one of its variables has no place."""
    pattern = 0
    for i in range(size_of(editor, clause)):
        literal = literals_in(editor, clause)[i]
        if not places.of[abs(literal)]:
            return -1
        pattern |= places.of[-literal] if literal < 0 else 0
    return pattern


def longest_in(editor: Editor, count: int) -> list[int]:
    ranking = Ranking()
    clause = clause_after(editor, 0)
    while clause:
        if size_of(editor, clause) > 2 and not is_learned(editor, clause):
            opposed = 0
            for i in range(size_of(editor, clause)):
                opposed += editor.count(-literals_in(editor, clause)[i])
            key = size_of(editor, clause)
            ranking.add(clause, ~(key << 24 | min(opposed, 0xFFFFFF)))
        clause = clause_after(editor, clause)
    ranking.sort()
    charge(editor, ranking.size)
    return [ranking.entries[i].item for i in range(min(count, ranking.size))]
