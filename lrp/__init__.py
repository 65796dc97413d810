"""A laboratory for location-routing. The names below are the public API: see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lrp.designing.result import Study
    from lrp.designing.study import design
    from lrp.formats.converting import write
    from lrp.formats.named.catalogue import read
    from lrp.lab.data.generator import generate
    from lrp.lab.store.runs import load_runs
    from lrp.model.errors import InputError
    from lrp.model.instance import Instance
    from lrp.model.items import Customer, Depot, VehicleType
    from lrp.model.solution import Route, Solution
    from lrp.model.verify import Verdict, verify
    from lrp.showing.maps.picture import plot
    from lrp.solving.bounds import lower_bound
    from lrp.solving.execution import Result, solve

__all__ = [
    "Customer",
    "Depot",
    "InputError",
    "Instance",
    "Result",
    "Route",
    "Solution",
    "Study",
    "VehicleType",
    "Verdict",
    "design",
    "generate",
    "load_runs",
    "lower_bound",
    "plot",
    "read",
    "solve",
    "verify",
    "write",
]

# Loaded on first use, so that `lrp --help` waits for no numerical library.
_HOMES = {
    "lab.data.generator": ("generate",),
    "formats.converting": ("write",),
    "designing.result": ("Study",),
    "designing.study": ("design",),
    "solving.execution": ("Result", "solve"),
    "solving.bounds": ("lower_bound",),
    "formats.named.catalogue": ("read",),
    "lab.store.runs": ("load_runs",),
    "showing.maps.picture": ("plot",),
    "model.errors": ("InputError",),
    "model.instance": ("Instance",),
    "model.items": ("Customer", "Depot", "VehicleType"),
    "model.solution": ("Route", "Solution"),
    "model.verify": ("Verdict", "verify"),
}


def __getattr__(name: str) -> Any:
    if name == "blocks":
        return import_module("lrp.blocks")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"lrp.{home}"), name)
    raise AttributeError(f"module 'lrp' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
