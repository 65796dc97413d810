"""The errors and the warning that are reported without a traceback."""

import bisect
import difflib
import warnings
from collections.abc import Iterable

_LEAST_LIKENESS = 0.4  # of a name that is suggested, on difflib's scale from 0 to 1
_MOST_CANDIDATES = 20  # among which the suggestion is sought
_MOST_SEARCHED = 5000  # names, of those next to the typed one in the alphabet
_MOST_COMPARED = 200  # letters of what was typed
_MOST_LISTED = 40  # choices in a message


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class MatrixLimitError(InputError):
    """An instance has too many places for something that needs a matrix of all their distances."""


class SolverError(RuntimeError):
    """A library that a method relies on has failed. It says nothing about the instance."""


class InputWarning(UserWarning):
    """Input that was read, though some of it was skipped or assumed."""


def warn(message: str) -> None:
    """Issue an `InputWarning`, which the commands print as one line."""
    warnings.warn(message, InputWarning, stacklevel=2)


def interruption(result: object) -> KeyboardInterrupt:
    """A `KeyboardInterrupt` for the caller, with what was found so far as its `result`."""
    error = KeyboardInterrupt()
    error.result = result  # type: ignore[attr-defined]
    return error


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    choices = sorted(known)
    message = f"unknown {kind} '{name}'."
    first = max(0, bisect.bisect(choices, str(name)) - _MOST_SEARCHED // 2)
    searched = choices[first : first + _MOST_SEARCHED] if len(choices) > _MOST_SEARCHED else choices
    if close := difflib.get_close_matches(str(name), searched, _MOST_CANDIDATES, _LEAST_LIKENESS):
        typed = str(name)[:_MOST_COMPARED]
        # Of names that are equally near, one with the same letters is likelier.
        nearest = min(close, key=lambda each: (_slips(typed, each), sorted(typed) != sorted(each)))
        message += f" Did you mean '{nearest}'?"
    if 0 < len(choices) <= _MOST_LISTED:
        message += f" Choose from: {', '.join(choices)}."
    return InputError(message)


def _slips(typed: str, meant: str) -> int:
    """How many letters were added, dropped, changed or swapped with their neighbour."""
    rows = [list(range(len(meant) + 1))]
    for i, letter in enumerate(typed.lower(), 1):
        above = rows[-1]
        row = [i]
        for j, other in enumerate(meant.lower(), 1):
            change = 0 if letter == other else 1
            slips = min(above[j] + 1, row[j - 1] + 1, above[j - 1] + change)
            if i > 1 and j > 1 and typed[i - 2 : i] == meant[j - 2 : j][::-1]:
                slips = min(slips, rows[-2][j - 2] + 1)
            row.append(slips)
        rows.append(row)
    return rows[-1][-1]
