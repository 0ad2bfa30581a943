"""Check the certificate of an answer: a DRAT or LRAT proof, or the model in a solver's output."""

from satkit.proofs.verdict import Verdict
from satkit.proofs.verification import verify

__all__ = ["Verdict", "verify"]
