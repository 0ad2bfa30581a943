"""The end of a message about an unknown name: what was probably meant."""

from collections.abc import Iterable


def suggest(word: object, known: Iterable[str]) -> str:
    """Give the nearest of the known names, if one is near, and then all of them."""
    import difflib

    names = sorted(set(known))
    if not names:
        return "there are none"
    folded = {name.lower(): name for name in names}
    nearest = difflib.get_close_matches(str(word).lower(), folded, n=1, cutoff=0.5)
    listing = f"known: {', '.join(names)}"
    return f"did you mean {folded[nearest[0]]!r}? ({listing})" if nearest else listing
