"""Runs a program in any language: it reads an instance file and writes a solution file."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from lrp.formats import instance_json
from lrp.formats.plans.solution_file import read_solution
from lrp.model.errors import InputError, unknown
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.solving.registry import Algorithm
from lrp.toolkit.context import Context

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_MOST_QUOTED = 300  # characters from the end of a failed program's error stream


def search(instance: Instance, parameters: Any, context: Context, algorithm: Algorithm) -> Solution:
    """Run the algorithm's command in a temporary folder, and read the solution that it writes.

    Raises `RuntimeError` if the program fails, or writes no solution file or a bad one.
    """
    with tempfile.TemporaryDirectory() as folder:
        given = Path(folder, "instance.json")
        columns = Path(folder, "columns.json")
        answer = Path(folder, "solution.json")
        given.write_text(instance_json.render(instance), encoding="utf-8")
        columns.write_text(json.dumps(context.columns), encoding="utf-8")
        values = {
            "columns": columns,  # a parameter of this name wins
            **vars(parameters),
            "instance": given,
            "solution": answer,
            "seed": context.seed,
            "time_limit": context.time_limit or 0,
            "iterations": context.iterations or 0,
            "here": algorithm.own.folder,
            "python": sys.executable,
        }

        def filled(found: re.Match[str]) -> str:
            if found[1] not in values:
                raise unknown(f"placeholder in the command of {algorithm.name}", found[1], values)
            return str(values[found[1]])

        # The words go to the program as they are: no shell sees them.
        _run([_PLACEHOLDER.sub(filled, word) for word in algorithm.command], folder, context)
        if not answer.exists():
            raise RuntimeError("the program wrote no solution file")
        try:
            return read_solution(answer, instance)[0]
        except InputError as error:
            fault = str(error).removeprefix(folder + os.sep)
            raise RuntimeError(f"the program wrote a bad {fault}") from None


def _run(command: list[str], folder: str, context: Context) -> None:
    before = _seconds_of_children()
    try:
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise RuntimeError(f"cannot start {command[0]}: {error.strerror}") from None
    context.charge(_seconds_of_children() - before)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[-_MOST_QUOTED:]
        raise RuntimeError(f"the program ended with status {done.returncode}: {said}")


def _seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
