"""`lrp bench`."""

from argparse import Namespace
from importlib import import_module

from lrp.cli.main import DONE
from lrp.lab.run.provenance import cpu_model
from lrp.model.errors import InputError

_MODULES = {
    "moves": "solvers",
    "scale": "solvers",
    "compiling": "solvers",
    "release": "earlier",
    "reading": "reading",
    "lab": "laboratory",
    "relations": "relations",
    "roads": "roads",
}
# Each flag, and the measures that take it.
_FLAGS = {
    "against": ("scale", "compiling", "release", "lab"),
    "pairs": ("relations",),
    "seed": ("relations",),
}


def bench(arguments: Namespace) -> int:
    given = {
        flag: value for flag in _FLAGS if (value := getattr(arguments, flag)) not in (None, "")
    }
    for flag in given:
        if arguments.what not in _FLAGS[flag]:
            raise InputError(f"--{flag} goes with {' or '.join(_FLAGS[flag])}")
    for flag, least in ("pairs", 1), ("seed", 0):
        if given.get(flag, least) < least:
            raise InputError(f"--{flag} is {given[flag]}; write a number from {least} up")
    if arguments.what != "release":
        print(cpu_model())
    module = import_module(f"lrp.lab.bench.{_MODULES[arguments.what]}")
    for line in getattr(module, arguments.what)(**given):
        print(line, flush=True)
    return DONE
