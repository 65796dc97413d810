"""The errors and the warning that are reported without a traceback."""

import difflib
import warnings
from collections.abc import Iterable
from functools import partial


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class SolverError(RuntimeError):
    """A library that a method relies on has failed. It says nothing about the instance."""


class InputWarning(UserWarning):
    """Input that was read, though some of it was skipped or assumed."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def interruption(result: object) -> KeyboardInterrupt:
    """Ctrl-C goes on to the caller, with what was found so far as its `result`."""
    error = KeyboardInterrupt()
    error.result = result  # type: ignore[attr-defined]
    return error


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    choices = sorted(known)
    message = f"unknown {kind} '{name}'."
    if nearest := difflib.get_close_matches(str(name), choices, n=20, cutoff=0.4):
        message += f" Did you mean '{min(nearest, key=partial(_slips, str(name)[:200]))}'?"
    if 0 < len(choices) <= 40:
        message += f" Choose from: {', '.join(choices)}."
    return InputError(message)


def _slips(typed: str, meant: str) -> tuple[int, bool]:
    """How many letters were added, dropped, changed or swapped with their neighbour."""
    rows = [list(range(len(meant) + 1))]
    for i, letter in enumerate(typed.lower(), 1):
        rows.append(row := [i])
        for j, other in enumerate(meant.lower(), 1):
            row.append(min(rows[-2][j] + 1, row[-1] + 1, rows[-2][j - 1] + (letter != other)))
            if min(i, j) > 1 and typed[i - 2 : i] == meant[j - 2 : j][::-1]:
                row[j] = min(row[j], rows[-3][j - 2] + 1)
    return rows[-1][-1], sorted(typed) != sorted(meant)  # of equals, a mere swap is likelier
