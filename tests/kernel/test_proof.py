import dratify
import pytest

import satkit
from satkit.proofs import verify
from tests.checks import dimacs, pigeonhole, solve_checked

CORE = [[a, b] for a in (2, -2) for b in (3, -3)]


def decode(binary):
    """A binary proof as the lines of a text one."""
    lines, words, code, shift = [], None, 0, 0
    for byte in binary:
        if words is None:
            words = {0x61: [], 0x64: ["d"]}[byte]
            continue
        code, shift = code | (byte & 127) << shift, shift + 7
        if byte < 128:
            words.append(str(-(code >> 1) if code & 1 else code >> 1))
            if not code:
                lines.append(" ".join(words))
                words = None
            code = shift = 0
    assert words is None
    return lines


@pytest.mark.parametrize(
    ("proof_format", "start", "end"),
    [
        (
            "binary",
            bytes.fromhex("61 02 05 80 01 00  64 7f 83 80 01 00"),
            bytes.fromhex("00 61 00"),
        ),
        ("text", b"1 -2 64 0\nd -63 -8193 0\n", b"\n0\n"),
    ],
)
def test_the_bytes_of_known_steps(proof_format, start, end):
    class Edits(satkit.Preprocessor):
        def simplify(self, editor):
            editor.add([1, -2, 64])
            editor.delete(editor.occurrences(-8193)[0])

    clauses = [[-63, -8193], [-63, -8193], *CORE]
    config = {"extends": "minisat", "preprocess": [Edits]}
    proof = solve_checked(clauses, config, proof_format=proof_format).proof
    assert proof.startswith(start)
    assert proof.endswith(end)


def test_both_formats_hold_the_same_steps_across_blocks():
    clauses = [[literal * 400 for literal in clause] for clause in pigeonhole(7)]
    binary, text = (
        solve_checked(clauses, "minisat", forward=False, proof_format=name).proof
        for name in ("binary", "text")
    )
    assert len(binary) > 1 << 18
    assert decode(binary) == text.decode().splitlines()
    assert b"\nd " in text


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1], [-1, 2], [-2]], [[1, 1], [-1, -1]]])
def test_a_refutation_without_a_search_ends_in_the_empty_clause(clauses):
    assert decode(solve_checked(clauses).proof)[-1] == "0"


@pytest.mark.parametrize(
    "corrupt",
    [
        pytest.param(lambda lines: lines[len(lines) // 2 :], id="no start"),
        pytest.param(lambda lines: lines[: len(lines) // 2], id="no end"),
        pytest.param(lambda lines: [*lines[:5], "0"], id="early end"),
        pytest.param(lambda lines: ["d 1 2 3 4 5 0", *lines], id="needed clause deleted"),
        pytest.param(lambda lines: [line.replace("-", "") for line in lines], id="signs lost"),
    ],
)
def test_a_corrupted_proof_is_refused(corrupt):
    clauses = pigeonhole(5)
    lines = solve_checked(clauses, "minisat", proof_format="text").proof.decode().splitlines()
    proof = "\n".join([*corrupt(lines), ""])
    assert not verify(clauses, proof.encode(), checker="builtin")
    assert not dratify.check_proof(dratify.parse_dimacs(dimacs(clauses)), proof).ok


def test_a_proof_does_not_refute_a_satisfiable_part():
    clauses = pigeonhole(4)
    proof = solve_checked(clauses).proof
    for i in range(len(clauses)):
        assert not verify(clauses[:i] + clauses[i + 1 :], proof, checker="builtin")
