"""Optional libraries are imported when used, and a missing one names its install command."""

from collections.abc import Iterator
from contextlib import contextmanager

from satkit.support.errors import SatkitError


@contextmanager
def needing_extra(extra: str, user: str) -> Iterator[None]:
    """Wrap the imports that `user`, a command or a flag, takes from this extra."""
    try:
        yield
    except ModuleNotFoundError as error:
        library = (error.name or "satkit").partition(".")[0]
        if library == "satkit":
            raise
        raise SatkitError(
            f'{user} needs {library}; in a clone of satkit, run: pip install ".[{extra}]"'
        ) from None
