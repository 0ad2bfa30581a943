"""The exceptions and warnings of satkit. Each message names the cause and the place."""


class SatkitError(Exception):
    """The base of every error that satkit raises on purpose."""


class InputError(SatkitError, ValueError):
    """A formula, proof, solution or argument cannot be used as it is."""


class ConfigError(SatkitError, ValueError):
    """A config names something unknown or gives a value that is not allowed."""


class PluginError(SatkitError, RuntimeError):
    """A plugin could not be loaded, or broke the contract of its hook."""


class OutputError(SatkitError, OSError):
    """A proof or another output could not be written."""


class VerificationError(SatkitError, RuntimeError):
    """An answer failed its check, and so is withheld."""


class InputWarning(UserWarning):
    """A file was read although it departs from its format."""


class Stopped(SatkitError):
    """Private: a stage ran out of time or was interrupted. Callers report an unknown result."""
