"""A solution that is being improved, on the kernel of the published methods."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from lrp.blocks.foundations import parameters_of, require_classic
from lrp.blocks.moves import Exchange, Reversal
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.papers.granular import moves
from lrp.papers.granular.state import USED
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.phase import start_walk
from lrp.toolkit.context import Context
from lrp.toolkit.network import Tour, network_of, solution_of, tours_from


class WorkingSolution:
    """The current routes, which may break limits for a penalty, and the best feasible ones so far.

    The penalties and the sparse graph are those of `gsa`, or of `parameters` where it has them. The
    searches use only the depots that a loaded solution has used, and those that cost nothing.
    """

    def __init__(
        self, instance: Instance, solution: Solution, context: Context, parameters: object = None
    ) -> None:
        require_classic(instance)
        self.instance = instance
        self.context = context
        self._first = len(instance.depots)  # the kernel's number for customer 0
        self._network = network_of(instance)
        self._removed: set[int] = set()
        self._parameters = parameters_of("gsa", instance, parameters)
        self._walk = start_walk(self._network, self._tours(solution), self._parameters, context)
        self._reported = self._walk.best_cost

    @property
    def cost(self) -> float:
        """The cost of the current routes, without penalties."""
        return float(self._walk.cost) / self._network.scale

    @property
    def value(self) -> float:
        """The cost with the penalties for the limits that the routes break."""
        return float(self._walk.value) / self._network.scale

    @property
    def feasible(self) -> bool:
        """Whether the current routes serve every customer and keep every limit."""
        return self._walk.feasible and not self._removed

    @property
    def best_cost(self) -> float:
        """The cost of the best feasible solution so far; infinite until there has been one."""
        return float(self._walk.best_cost) / self._network.scale

    @property
    def depots(self) -> frozenset[int]:
        """The depots that have a route now."""
        return frozenset(self._walk.state.depots["routes"].nonzero()[0].tolist())

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        """The current routes. Their numbers hold until the next change."""
        return tuple(solution_of(self._network, self._walk.tours()).routes)

    def solution(self) -> Solution:
        """The current routes, to which `load` can go back."""
        return Solution(self.routes)

    def best(self) -> Solution | None:
        """The best feasible solution so far, if there has been one."""
        tours = self._walk.best_tours()
        return solution_of(self._network, tours) if tours else None

    def load(self, solution: Solution) -> None:
        """Go on from these routes."""
        tours = self._tours(solution)
        allowed = self._walk.state.depots["allowed"]
        allowed[:] = self._network.depots["opening_cost"] == 0
        allowed[[tour.depot for tour in tours]] = 1
        self._removed.clear()
        self._walk.load(tours)
        self._changed()

    def locate(self, customer: int) -> tuple[int, int]:
        """The number of the customer's route, and its position there."""
        if self._place(customer) in self._removed:
            raise InputError(f"customer {customer} is removed, and is on no route")
        node = self._walk.state.nodes[self._place(customer)]
        return self._slots.index(node["route"]), int(node["position"]) - 1

    def nearest(self, customer: int, count: int) -> list[int]:
        """Up to so many other customers, the nearest first."""
        return (self._walk.state.near[self._place(customer), :count] - self._first).tolist()

    def price(self, move: Exchange | Reversal) -> float:
        """Return by how much the move would change `value`. It takes constant time."""
        change = moves.change_of_value(self._walk.state, self._walk.rules, self._nodes(move))
        return change / self._network.scale

    def apply(self, move: Exchange | Reversal) -> None:
        """Make the move. The routes may then have other numbers."""
        moves.apply(self._walk.state, self._nodes(move))
        self._changed()

    def remove(self, customers: Iterable[int]) -> None:
        """Take these customers off their routes. No search may run until they are inserted."""
        for place in map(self._place, customers):
            if place not in self._removed:
                self._removed.add(place)
                self._walk.take_out(place)
        self._changed()

    def insert(self, customers: Iterable[int], strict: bool = True) -> bool:
        """Put each removed customer, in this order, where `value` grows least.

        If `strict`, no insertion may add to a broken limit. The result is False if a customer finds
        no place; `load` a whole solution then.
        """
        places = list(map(self._place, customers))
        for place in places:
            if place not in self._removed:
                raise InputError(f"customer {place - self._first} is on a route already")
            with self._rules(strict=bool(strict)):
                if self._walk.put_back(place):
                    self._removed.discard(place)
        self._changed()
        return self._removed.isdisjoint(places)

    def _searching(self) -> Walk:
        """The kernel's walk, for a search that calls `_changed` when it has moved."""
        if self._removed:
            raise InputError(f"{len(self._removed)} customers are removed; insert them first")
        return self._walk

    @contextmanager
    def _rules(self, **changes: Any) -> Iterator[None]:
        """Change the kernel's rules for a while. What it remembers of moves no longer holds."""
        walk = self._walk
        usual = walk.rules
        walk.rules = usual._replace(**changes)
        walk.tally["stale"] = 1
        try:
            yield
        finally:
            walk.rules = usual
            walk.tally["stale"] = 1

    def _changed(self) -> None:
        """Forget the routes' numbers, and note a new best solution."""
        for name in ("routes", "_slots"):
            vars(self).pop(name, None)
        if not self._removed:
            self._walk.note_best()
        if self._walk.best_cost < self._reported:
            self._reported = self._walk.best_cost
            self.context.report(lambda: self.best() or Solution([]))

    @cached_property
    def _slots(self) -> list[int]:
        """For each of the `routes`, its number in the kernel."""
        used = self._walk.state.routes["role"][: self._walk.tally["slots"]] == USED
        return used.nonzero()[0].tolist()

    def _place(self, customer: int) -> int:
        if not 0 <= customer < len(self.instance.customers):
            raise InputError(f"there is no customer {customer}")
        return self._first + int(customer)

    def _ends(self, route: int, start: int, stop: int) -> tuple[int, int]:
        """The kernel's nodes before and after a slice of a route."""
        is_route = 0 <= route < len(self.routes)
        if not is_route or not 0 <= start <= stop <= len(self.routes[route].customers):
            raise InputError(f"there is no slice {start}:{stop} of a route {route}")
        stops = self.routes[route].customers
        # Each route has two nodes for its depot, which follow those of the places.
        departure = len(self.instance.places) + 2 * self._slots[route]
        before = self._first + stops[start - 1] if start else departure
        after = self._first + stops[stop] if stop < len(stops) else departure + 1
        return before, after

    def _nodes(self, move: Exchange | Reversal) -> moves.Move:
        """The move as the kernel takes it."""
        one = self._ends(move.route, move.start, move.stop)
        if isinstance(move, Reversal):
            return moves.Move(*one, *one, True)
        are_apart = move.stop < move.other_start or move.other_stop < move.start
        if move.route == move.other_route and not are_apart:
            raise InputError(f"in {move}, no customer lies between the two stretches")
        other = self._ends(move.other_route, move.other_start, move.other_stop)
        return moves.Move(*one, *other, bool(move.reverse))

    def _tours(self, solution: Solution) -> list[Tour]:
        """The solution as the kernel takes it. Faults for which that has no penalty are refused."""
        instance = self.instance
        routes = [route for route in solution.routes if route.customers]
        visited = sorted(customer for route in routes for customer in route.customers)
        if visited != list(range(len(instance.customers))):
            raise InputError("a working solution must visit each customer once")
        route_limits = [depot.max_routes for depot in instance.depots]
        _check_counts("depot", [route.depot for route in routes], route_limits)
        counts = [vehicle.count for vehicle in instance.vehicle_types]
        _check_counts("vehicle type", [route.vehicle_type for route in routes], counts)
        return tours_from(self._network, solution)


def _check_counts(what: str, used: list[int], limits: list[int | None]) -> None:
    """Refuse a depot or a vehicle type that is `used` by more routes than it may have."""
    for number, count in Counter(used).items():
        most = limits[number] if 0 <= number < len(limits) else 0
        if most is not None and count > most:
            raise InputError(f"{what} {number} has {count} routes, but may have {most}")
