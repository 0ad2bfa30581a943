"""Feed mutated formulas and certificates to the readers and checkers.

A finding is a crash, a hang, an exception other than satkit's own, a reading that depends on how
the bytes arrive, or a certificate accepted for the wrong answer. The cases run in a child
process, so that the number of the fatal one survives a crash; `--case N` runs it again.
"""

import argparse
import faulthandler
import io
import multiprocessing
import sys
import time
import warnings
from collections import Counter
from random import Random
from typing import Any

from mutations import mutate
from samples import find_model, make_sample

from satkit.formats.cnf import Cnf
from satkit.formats.dimacs import read_dimacs, write_dimacs
from satkit.proofs import verify
from satkit.support.errors import InputError, InputWarning, SatkitError

HANG_SECONDS = 60
ENUMERABLE_VARIABLES = 12


class Trickle(io.BytesIO):
    """Hands out its bytes a few at a time, as a pipe may."""

    def read1(self, size: int | None = -1) -> bytes:
        return super().read1(1 + self.tell() % 13 + self.tell() // 8)


def read(stream: io.BytesIO, **options: bool) -> Cnf | None:
    try:
        return read_dimacs(stream, **options)
    except InputError:
        return None


def check_reading(formula: bytes, random: Random) -> None:
    options = {name: random.random() < 0.3 for name in ("strict", "relaxed", "track_lines")}
    cnf, trickled = read(io.BytesIO(formula), **options), read(Trickle(formula), **options)
    assert (cnf is None) == (trickled is None), "the verdict depends on how the bytes arrive"
    if cnf is not None:
        written = io.BytesIO()
        write_dimacs(cnf, written)
        reread = read_dimacs(io.BytesIO(written.getvalue()), relaxed=True)
        assert list(cnf) == list(trickled) == list(reread), "the clauses differ between readings"


def check_certificate(formula: bytes, certificate: bytes, random: Random) -> str:
    stream = random.choice([io.BytesIO, Trickle])(certificate)
    try:
        verdict = verify(
            io.BytesIO(formula), stream, checker="builtin", forward=random.random() < 0.3
        )
    except SatkitError:
        return "refused"
    if not verdict:
        return "rejected"
    clauses = list(read_dimacs(io.BytesIO(formula)))
    if len({abs(literal) for clause in clauses for literal in clause}) <= ENUMERABLE_VARIABLES:
        satisfiable = find_model(clauses) is not None
        assert satisfiable == (verdict.kind == "model"), "a wrong answer was verified"
    return "verified"


def run_case(case: int, show: bool = False) -> str:
    random = Random(case)
    sample = make_sample(random)
    formula, certificate = sample.formula, random.choice(sample.certificates)
    target = random.choices(["neither", "formula", "certificate", "both"], [1, 6, 10, 2])[0]
    if target in ("formula", "both"):
        formula = mutate(formula, random)
    if target in ("certificate", "both"):
        certificate = mutate(certificate, random)
    if show:
        print(f"formula = {formula!r}\ncertificate = {certificate!r}", flush=True)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        if formula != sample.formula:
            check_reading(formula, random)
        outcome = check_certificate(formula, certificate, random)
    assert target != "neither" or outcome == "verified", "a valid certificate was not verified"
    return outcome


def run_cases(case: Any, seconds: float) -> None:
    outcomes: Counter[str] = Counter()
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        outcomes[run_case(case.value)] += 1
        case.value += 1
    faulthandler.cancel_dump_traceback_later()
    print(f"{outcomes.total()} cases, no finding: {dict(outcomes)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="how long to run")
    parser.add_argument("--seed", type=int, default=int(time.time()), help="default: the time")
    parser.add_argument("--case", type=int, help="show and run only this case")
    arguments = parser.parse_args()
    if arguments.case is not None:
        print(run_case(arguments.case, show=True))
        return 0
    print(f"seed {arguments.seed}", flush=True)
    case = multiprocessing.RawValue("q", arguments.seed % 2**32 * 10**9)
    child = multiprocessing.Process(target=run_cases, args=(case, arguments.seconds))
    child.start()
    child.join()
    if child.exitcode:
        print(f"finding (exit code {child.exitcode}); repeat it with --case {case.value}")
    return 1 if child.exitcode else 0


if __name__ == "__main__":
    sys.exit(main())
