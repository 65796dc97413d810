"""`lrp bench`."""

from argparse import Namespace
from importlib import import_module

from lrp.cli.main import DONE
from lrp.lab.run.provenance import cpu_model
from lrp.model.errors import InputError

_MODULES = {
    "moves": "solvers",
    "scale": "solvers",
    "release": "solvers",
    "reading": "reading",
    "lab": "laboratory",
}
_COMPARING = ("scale", "release", "lab")


def bench(arguments: Namespace) -> int:
    if arguments.against and arguments.what not in _COMPARING:
        raise InputError(f"--against goes with {' or '.join(_COMPARING)}")
    if arguments.what != "release":
        print(cpu_model())
    module = import_module(f"lrp.lab.bench.{_MODULES[arguments.what]}")
    for line in getattr(module, arguments.what)(*filter(None, [arguments.against])):
        print(line, flush=True)
    return DONE
