"""The error for a faulty option."""

from calcs.io import InputError


class OptionError(InputError):
    """A faulty option. `args` is its name in Python, then the cause."""

    def __str__(self) -> str:
        return ": ".join(self.args)
