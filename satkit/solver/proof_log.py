"""The proof of an incremental solver so far: in memory while it is short, then in a scratch file.

It is compiled, so that Ctrl-C cannot drop a block before `write` has noted that one is under way.
"""

from collections.abc import Callable
from typing import Any

from satkit.support.errors import OutputError

MEMORY_BYTES = 1 << 22


class ProofLog:
    def __init__(self, binary: bool) -> None:
        self.binary = binary
        self.recent = bytearray()
        self.file: Any = None
        self.damaged = False

    def __del__(self) -> None:
        self.start_over()

    def write(self, block: bytes) -> None:
        if not self.damaged:
            self.damaged = True
            self.recent += block
            if len(self.recent) > MEMORY_BYTES:
                self.spill()
            self.damaged = False

    def spill(self) -> None:
        import tempfile

        try:
            if self.file is None:
                self.file = tempfile.TemporaryFile(buffering=0, prefix="satkit-")  # noqa: SIM115
            self.file.seek(0, 2)
            while self.recent:
                del self.recent[: self.file.write(self.recent)]
        except OSError as error:
            cause = error.strerror or error
            raise OutputError(f"cannot write the proof to a temporary file: {cause}") from None

    def start_over(self) -> None:
        if self.file is not None:
            self.file.close()
        self.file = None
        self.recent = bytearray()

    def check(self) -> None:
        if self.damaged:
            raise OutputError(
                "a part of the proof was lost when a write failed or was interrupted, "
                "so this solver can certify nothing any more"
            )

    def copy_to(self, write: Callable[[bytes], object]) -> None:
        self.check()
        if self.file is not None:
            self.file.seek(0)
            while block := self.file.read(MEMORY_BYTES):
                write(block)
        write(bytes(self.recent))
