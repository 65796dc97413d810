"""Finds the depots, vehicles and customers of an instance by the ids that a plan gives them."""

from collections.abc import Collection, Sequence
from itertools import accumulate

from lrp.formats.tables.words import Ids
from lrp.model.errors import InputError, warn
from lrp.model.instance import Instance
from lrp.model.items import JOINED_IDS
from lrp.model.solution import Route

_NOUNS = {"depots": "depot", "vehicle_types": "vehicle", "customers": "customer"}
_MOST_NAMED = 10  # lost ids that a warning lists
_NOT_DRIVEN = Route(0, 0, ())
AT_DEPOT = -(2**40)  # stands among the customers of a route for a visit to its depot


class Names:
    """Finds the depots, vehicle types and customers of an instance by their ids.

    If `lenient`, a route loses what the instance no longer has, with a warning.
    """

    def __init__(self, instance: Instance, lenient: bool) -> None:
        self._instance = instance
        self._lost: dict[str, None] = {}  # as a set that keeps its order
        self.lenient = lenient
        self.reloading = "several trips" in instance.features
        self._ids = {part: Ids(self._labels(part)) for part in _NOUNS}
        self._plates = {
            plate: number
            for number, label in enumerate(self._labels("vehicle_types"))
            for plate in label.split(JOINED_IDS)
        }

    def _labels(self, part: str) -> list[str]:
        return [self._instance.label(part, i) for i in range(len(getattr(self._instance, part)))]

    def find(self, part: str, name: str) -> int | None:
        """The position of the depot, vehicle type or customer with this id; None if none has it."""
        found = self._ids[part].place(name)
        if found is not None or part == "customers":
            return found
        if part == "depots":  # lrp convert renames the depots if they share ids with customers
            return self._ids[part].place(f"depot {name}")
        known = (plate for plate in name.split(JOINED_IDS) if plate in self._plates)
        return next((self._plates[plate] for plate in known), None)

    def position(self, part: str, name: str) -> int | None:
        """The position of the item with this id. An unknown id is refused, or noted as lost."""
        found = self.find(part, name)
        if found is None:
            if not self.lenient:
                raise self._ids[part].unknown(_NOUNS[part], name)
            self._lost[f"{_NOUNS[part]} '{name}'"] = None
        return found

    def only_one(self, part: str) -> int:
        """The position of the one depot or vehicle type, for a route that names none."""
        if len(self._ids[part].names) > 1:
            raise InputError(f"the route has no {_NOUNS[part]}, and the instance has several")
        return 0

    def warn_of_losses(self, source: object) -> None:
        """Warn of the ids that the plan in `source` has and the instance lacks, if any."""
        if not self._lost:
            return
        lost = ", ".join(list(self._lost)[:_MOST_NAMED])
        if len(self._lost) > _MOST_NAMED:
            lost += ", ..."
        warn(f"{source}: the instance has no {lost}, so the start is without them")


def route_of(
    depot: int | None,
    vehicle: int | None,
    customers: Sequence[int | None],
    reloads: Collection[int] = (),
) -> Route:
    """The route without the customers that are lost; empty if its depot or its vehicle is."""
    if depot is None or vehicle is None:
        return _NOT_DRIVEN
    kept = [customer for customer in customers if customer is not None]
    kept_before = [0, *accumulate(int(customer is not None) for customer in customers)]
    starts = {kept_before[position] for position in reloads}
    return Route(depot, vehicle, kept, reloads=sorted(starts - {0, len(kept)}))


def route_by_depot(depot: int | None, vehicle: int | None, stops: Sequence[int | None]) -> Route:
    """The route along these stops, among which `AT_DEPOT` is a reload and None is lost."""
    customers = [None if stop == AT_DEPOT else stop for stop in stops]
    reloads = [position for position, stop in enumerate(stops) if stop == AT_DEPOT]
    return route_of(depot, vehicle, customers, reloads=reloads)


def at_their_numbers(routes: dict[int, Route]) -> list[Route]:
    """Each route at its number's place, from 1. Empty routes, which are not driven, fill gaps."""
    return [routes.get(number, _NOT_DRIVEN) for number in range(1, max(routes, default=0) + 1)]
