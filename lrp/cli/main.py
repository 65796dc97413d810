"""Starts a command, and turns its errors into messages and exit statuses."""

import difflib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from lrp.cli.arguments import parsers
from lrp.cli.bare_flags import with_values
from lrp.model.errors import InputError, InputWarning

# The exit statuses.
DONE = 0
NO_RESULT = 1  # a run failed, or nothing feasible was found
BAD_INPUT = 2
INTERRUPTED = 130  # by Ctrl-C
TERMINATED = 143  # by SIGTERM

# For each command, the module that has the function of its name.
_HOMES = {
    "solve": "solving",
    "check": "checking",
    "template": "files",
    "convert": "files",
    "run": "experiments",
    "tune": "experiments",
    "reproduce": "experiments",
    "table": "results",
    "report": "results",
    "merge": "results",
    "ui": "ui",
    "bench": "bench",
    "design": "designing",
    "export": "exporting",
    "verify": "exporting",
    "generate": "generating",
}


def _dispatch(words: Sequence[str]) -> int:
    parser, commands = parsers()
    if words:
        name, *rest = words
        if name in commands:
            arguments = commands[name].parse_intermixed_args(list(with_values(rest)))
            command = getattr(import_module(f"lrp.cli.{_HOMES[name]}"), name)
            return command(arguments)
        if near := difflib.get_close_matches(name, commands, n=1):
            raise InputError(f"unknown command '{name}'. Did you mean '{near[0]}'?")
    if parser.parse_args(words).version:
        print("lrp", import_module("importlib.metadata").version("lrp"))
        return DONE
    parser.print_help(sys.stderr)
    return BAD_INPUT


def _show_warning(message: Any, category: type[Warning], *_: Any) -> None:
    if issubclass(category, InputWarning):
        print(f"warning: {message}", file=sys.stderr)


def main(words: Sequence[str] | None = None) -> int:
    """Run the command that these words give, by default the process's own. Return its status."""
    # Idle BLAS threads would be counted as the run's CPU time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = _show_warning  # type: ignore[assignment]
            status = _dispatch(sys.argv[1:] if words is None else words)
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("\ninterrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        print(
            "error: out of memory. A solver holds 8 to 24 bytes for each pair of places; "
            "free some memory, or solve fewer places at a time",
            file=sys.stderr,
        )
        return NO_RESULT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return NO_RESULT
