"""Keeps users' text harmless where it is shown: in a terminal, or in a page's script."""


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def script_json(value: object) -> str:
    """JSON that cannot end, or comment out, the script element that holds it."""
    import json

    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
