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
    "Customer": "lrp.model.items",
    "Depot": "lrp.model.items",
    "InputError": "lrp.model.errors",
    "Instance": "lrp.model.instance",
    "Result": "lrp.solving.execution",
    "Route": "lrp.model.solution",
    "Solution": "lrp.model.solution",
    "Study": "lrp.designing.result",
    "VehicleType": "lrp.model.items",
    "Verdict": "lrp.model.verify",
    "design": "lrp.designing.study",
    "generate": "lrp.lab.data.generator",
    "load_runs": "lrp.lab.store.runs",
    "lower_bound": "lrp.solving.bounds",
    "plot": "lrp.showing.maps.picture",
    "read": "lrp.formats.named.catalogue",
    "solve": "lrp.solving.execution",
    "verify": "lrp.model.verify",
    "write": "lrp.formats.converting",
}


def __getattr__(name: str) -> Any:
    if name == "blocks":
        return import_module("lrp.blocks")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'lrp' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
