"""The error and the warning that are about the user's input rather than about this program."""

import difflib
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class InputWarning(UserWarning):
    """Input that was read, though some of it was skipped or assumed."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    choices = sorted(known)
    message = f"unknown {kind} '{name}'."
    if nearest := difflib.get_close_matches(str(name), choices, n=1, cutoff=0.4):
        message += f" Did you mean '{nearest[0]}'?"
    if 0 < len(choices) <= 40:
        message += f" Choose from: {', '.join(choices)}."
    return InputError(message)
