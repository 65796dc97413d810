"""The list of all resources, and the presets for which kernels are compiled."""

from collections import namedtuple
from typing import TYPE_CHECKING, Any

from lrp.lns.resources.distance import DISTANCE
from lrp.lns.resources.duration import DURATION
from lrp.lns.resources.home_depot import HOME_DEPOT
from lrp.lns.resources.load import LOAD
from lrp.lns.resources.missing_roads import MISSING_ROADS
from lrp.lns.resources.travel_times import TRAVEL_TIMES

if TYPE_CHECKING:
    from lrp.lns.preparation.problem import SearchProblem

RESOURCES = (LOAD, MISSING_ROADS, DURATION, TRAVEL_TIMES, DISTANCE, HOME_DEPOT)
LIMITED = tuple(resource for resource in RESOURCES if resource.excess)  # each has a penalty
# What each resource has prepared for an instance, under the resource's name.
Resources: Any = namedtuple("Resources", [resource.name for resource in RESOURCES])  # type: ignore[misc]

# Beside resources, a kernel may be compiled for these two.
MIXED_FLEET, OPEN_ROUTES = "mixed_fleet", "open_routes"
_LIMITS = {"load", "duration", "distance", MIXED_FLEET}
# Each kernel takes a while to compile, so instances share a few. The fastest come first.
_PRESETS = (
    {"load"},
    {"load", "missing_roads"},
    _LIMITS,
    _LIMITS | {"missing_roads"},
    _LIMITS | {"missing_roads", "travel_times", "home_depot", OPEN_ROUTES},
)


def prepare_resources(problem: "SearchProblem") -> Any:
    return Resources(*(resource.prepare(problem) for resource in RESOURCES))


def preset_for(problem: "SearchProblem", resources: Any) -> set[str]:
    """The names of all that the instance's kernel is compiled for.

    That is the first preset with all that the instance needs, or else the last with the rest added.
    """
    fleet = problem.network.fleet
    needed = {each.name for each, own in zip(RESOURCES, resources) if each.binds(own)}
    needed |= {MIXED_FLEET} if len(fleet) > 1 else set()
    needed |= set() if fleet["returns"].all() else {OPEN_ROUTES}
    return next((preset for preset in _PRESETS if needed <= preset), _PRESETS[-1] | needed)
