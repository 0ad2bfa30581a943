"""The files that `satkit logic` certifies an answer with."""

import os
from collections.abc import Sequence

import click

from satkit.cli._options import format_for
from satkit.formats.compression import open_input
from satkit.formats.dialects import holds_cnf
from satkit.formats.outputs import check_outputs, open_output
from satkit.logic import Encoding
from satkit.proofs import verify
from satkit.support.errors import OutputError, VerificationError

SIGNATURE = b"c refuted by satkit logic\n"


class CertificateFiles:
    def __init__(self, proof: str | None, cnf: str | None, inputs: Sequence[str]) -> None:
        if "-" in (proof, cnf):
            raise click.UsageError("--proof and --cnf need files: standard output has the answer")
        check_outputs({"proof": proof, "formula": cnf}, inputs, formulas=["formula"])
        if cnf is not None and holds_cnf(cnf):
            with open_input(cnf) as old:
                if not old.peek(len(SIGNATURE)).startswith(SIGNATURE):
                    raise OutputError(f"{cnf}: --cnf would overwrite a formula of your own")
        self.proof, self.cnf = proof, cnf

    def withdraw(self) -> None:
        """An older certificate at the same paths must not pass for that of this question."""
        if self.cnf is not None and holds_cnf(self.cnf):
            os.remove(self.cnf)
        if self.proof is not None and os.path.isfile(self.proof):
            open_output(self.proof).close()

    def write(self, encoding: Encoding, drat: bytes) -> None:
        if self.cnf is not None:
            with open_output(self.cnf, what="formula", protect_cnf=False) as file:
                file.write(SIGNATURE)
                encoding.write(file)
        if self.proof is None:
            return
        with open_output(self.proof) as file:
            if format_for(self.proof) != "lrat":
                file.write(drat)
            elif not (verdict := verify(encoding._cnf(), drat, lrat=file)):
                raise VerificationError(f"the proof cannot be made into LRAT: {verdict.reason}")
