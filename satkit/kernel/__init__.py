"""Private: the CDCL mechanism. It names no heuristic and reads no file."""
