"""Takes the proof of a single solve to where the user wants it, and through a checker."""

import io
import os
from contextlib import ExitStack
from typing import IO, Any

from satkit.formats.cnf import Cnf
from satkit.formats.outputs import open_output
from satkit.support.deadline import Deadline
from satkit.support.errors import InputError, OutputError, Stopped, VerificationError

PROOF_FORMATS = ("binary", "text", "lrat")

ProofTarget = str | os.PathLike[str] | IO[bytes] | bool | None


def check_request(target: object, proof_format: str, verify: bool, checker: str) -> None:
    """Refuse what cannot work before any time is spent."""
    if proof_format not in PROOF_FORMATS:
        raise InputError(f"proof_format must be 'binary', 'text' or 'lrat', not {proof_format!r}")
    is_file = hasattr(target, "write") and not isinstance(target, io.TextIOBase)
    if not is_file and not isinstance(target, str | os.PathLike | bool | None):
        raise InputError(f"proof must be a path, a binary file or True, not {target!r}")
    if verify or checker != "auto":
        from satkit.proofs.verification import require_checker

        require_checker(checker)


class Certificate(ExitStack):
    """The kernel's DRAT goes to the target, and to a scratch file if it must be read again."""

    def __init__(
        self, target: ProofTarget, proof_format: str, verify: bool, source: object
    ) -> None:
        super().__init__()
        self.binary = proof_format != "text"
        self.as_lrat = proof_format == "lrat" and target not in (None, False)
        self.verify = verify
        self.memory = io.BytesIO() if target is True else None
        self.target: Any = self.memory or target or None
        self.path = None
        if isinstance(target, str | os.PathLike):
            self.target = self.enter_context(open_output(target, inputs=[source]))
            self.path = target if os.path.isfile(target) and target != "-" else None
        self.scratch: IO[bytes] | None = None
        if self.as_lrat or (verify and self.path is None):
            self.scratch = self.enter_context(scratch_file())
        drat_target = None if self.as_lrat else self.target
        self.sinks = [sink for sink in (drat_target, self.scratch) if sink is not None]

    def write(self, block: bytes) -> None:
        try:
            for sink in self.sinks:
                sink.write(block)
                sink.flush()
        except OutputError:
            raise
        except OSError as error:
            raise OutputError(f"cannot write the proof: {error.strerror or error}") from None

    def finish(self, cnf: Cnf, checker: str, deadline: Deadline) -> str | None:
        """Complete the proof of an unsatisfiable formula. Gives the checker that accepted it."""
        if self.scratch is not None:
            self.scratch.seek(0)
        if self.as_lrat:
            judge = judged(cnf, self.scratch, deadline, checker=checker, lrat=self.target)
            self.target.flush()
            return judge
        if not self.verify:
            return None
        if self.path is not None:  # What is checked is the very file that the user keeps.
            self.close()
        return judged(cnf, self.path or self.scratch, deadline, checker=checker)


def scratch_file() -> IO[bytes]:
    import tempfile

    return tempfile.SpooledTemporaryFile(1 << 22, prefix="satkit-")


def judged(cnf: Cnf, proof: Any, deadline: Deadline, **options: Any) -> str:
    from satkit.proofs.verification import verify_until

    verdict = verify_until(cnf, proof, deadline, **options)
    if verdict.timed_out:
        raise Stopped(verdict.reason)
    if not verdict.verified:
        raise VerificationError(
            f"the checker ({verdict.checker}) rejects the proof, so the answer is withheld: "
            f"{verdict.reason}"
        )
    return verdict.checker
