"""`lrp bench`: prints one measure of speed or robustness."""

from argparse import Namespace
from importlib import import_module

from lrp.cli.main import DONE
from lrp.lab.run.provenance import cpu_model
from lrp.model.errors import InputError

# For each measure, the module of lrp.lab.bench that has the function of its name.
_MODULES = {
    "moves": "moves",
    "blocks": "rounds",
    "scale": "kernels",
    "compiling": "kernels",
    "reading": "reading",
    "lab": "laboratory",
    "relations": "relations",
    "roads": "roads",
}
_LEAST = {"pairs": 1, "seed": 0}  # the flags of relations, each with its least value


def bench(arguments: Namespace) -> int:
    """Print the CPU's name, and then the lines of the measure that is asked for."""
    flags = {flag: getattr(arguments, flag) for flag in _LEAST}
    given = {flag: value for flag, value in flags.items() if value is not None}
    for flag, value in given.items():
        if arguments.what != "relations":
            raise InputError(f"--{flag} goes with relations")
        if value < _LEAST[flag]:
            raise InputError(f"--{flag} is {value}; write a number from {_LEAST[flag]} up")
    print(cpu_model())
    module = import_module(f"lrp.lab.bench.{_MODULES[arguments.what]}")
    for line in getattr(module, arguments.what)(**given):
        print(line, flush=True)
    return DONE
