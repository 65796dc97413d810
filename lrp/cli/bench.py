"""`lrp bench`."""

from argparse import Namespace
from importlib import import_module

from lrp.cli.main import DONE
from lrp.lab.run.provenance import cpu_model

_MODULES = {"moves": "solvers", "scale": "solvers", "reading": "reading", "lab": "laboratory"}


def bench(arguments: Namespace) -> int:
    print(cpu_model())
    module = import_module(f"lrp.lab.bench.{_MODULES[arguments.what]}")
    for line in getattr(module, arguments.what)():
        print(line, flush=True)
    return DONE
