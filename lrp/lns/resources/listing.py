"""The list of all resources, and the presets for which kernels are compiled."""

from collections import namedtuple
from typing import TYPE_CHECKING, Any

from lrp.lns.resources.allowed import ALLOWED
from lrp.lns.resources.cargo import CARGO, MIXED_CARGO
from lrp.lns.resources.distance import DISTANCE
from lrp.lns.resources.duration import DURATION
from lrp.lns.resources.function import FUNCTION
from lrp.lns.resources.further_loads import FURTHER_LOADS
from lrp.lns.resources.handling import HANDLING
from lrp.lns.resources.home_depot import HOME_DEPOT
from lrp.lns.resources.load import LOAD
from lrp.lns.resources.missing_roads import MISSING_ROADS
from lrp.lns.resources.schedule import SCHEDULE
from lrp.lns.resources.travel_times import TRAVEL_TIMES
from lrp.lns.resources.trip_times import TRIP_TIMES
from lrp.lns.resources.trips import TRIPS
from lrp.lns.resources.windows import WINDOWS

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

RESOURCES = (
    LOAD,
    MISSING_ROADS,
    DURATION,
    TRAVEL_TIMES,
    DISTANCE,
    HOME_DEPOT,
    HANDLING,
    FURTHER_LOADS,
    ALLOWED,
    WINDOWS,
    TRIPS,
    TRIP_TIMES,
    CARGO,
    MIXED_CARGO,
    SCHEDULE,
    FUNCTION,
)
LIMITED = tuple(resource for resource in RESOURCES if resource.excess)  # each has a penalty
# What each resource has prepared for an instance, under the resource's name.
Resources: Any = namedtuple("Resources", [resource.name for resource in RESOURCES])  # type: ignore[misc]

# Beside resources, a kernel may be compiled for these features of the model.
MIXED_FLEET = "a mixed fleet"
OPEN_ROUTES = "open routes"
OPTIONAL = "optional customers"
DEPOT_LIMIT = "a limit on depots"
SWITCHES = {MIXED_FLEET, OPEN_ROUTES, OPTIONAL, DEPOT_LIMIT}
_LIMITS = {"load", "distance", MIXED_FLEET}
_EXTRAS = _LIMITS | {"handling", "further_loads", OPTIONAL, DEPOT_LIMIT}
_WHO = {"allowed", "home_depot"}
MOST = _EXTRAS | _WHO | {"trips", "trip_times", "mixed_cargo", "missing_roads", OPEN_ROUTES}
# Each kernel takes a while to compile, so instances share a few. The fastest come first.
PRESETS = (
    {"load"},
    {"load", "missing_roads"},
    _LIMITS | {"duration"},
    _LIMITS | {"duration", "missing_roads"},
    _EXTRAS | {"duration"},
    _LIMITS | {"duration", "missing_roads", "travel_times", "home_depot", OPEN_ROUTES},
    {"load", "windows", OPTIONAL},
    {"load", "trips", "trip_times", "cargo"},
    _EXTRAS | _WHO | {"windows"},
    MOST,
    _EXTRAS | _WHO | {"windows", "schedule"},
    {"load", "function", DEPOT_LIMIT},
    _EXTRAS | {"duration", "function"},
    _EXTRAS | _WHO | {"windows", "function"},
)


def prepare_resources(problem: "SearchProblem") -> Any:
    """Return the `Resources` of a problem: the arrays of every resource, whether needed or not."""
    return Resources(*(resource.prepare(problem) for resource in RESOURCES))


def preset_for(problem: "SearchProblem") -> set[str]:
    """The names of all that the instance's kernel is compiled for.

    That is the first preset with all that the instance needs, or else `MOST` with the rest added.
    """
    needed = {each.name for each, own in zip(RESOURCES, problem.resources) if each.binds(own)}
    needed |= SWITCHES & problem.instance.features
    for preset in PRESETS:
        if needed <= _served_by(preset):
            return preset
    return MOST | (needed - _served_by(MOST))


def _served_by(preset: set[str]) -> set[str]:
    """The names in the preset, and those of the resources whose work they do too."""
    return preset.union(*(each.replaces for each in RESOURCES if each.name in preset))
