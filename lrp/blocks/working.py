"""A solution that is being improved, on the kernel of `lns`."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from operator import index

import numpy as np

from lrp.blocks.checking import checked_routes
from lrp.blocks.constructions import checked_depots
from lrp.blocks.foundations import lns_search, unpacked
from lrp.blocks.kernel import changes, inserting, totals
from lrp.blocks.moves import Exchange, Move, NewRoute, Reassignment, Reversal
from lrp.blocks.routing import Routing, Snapshot
from lrp.lns.kernel.state import outside_slot_of, skipped_slot_of
from lrp.lns.plans.routes import RouteArrays
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.solution import Route, Solution
from lrp.toolkit.context import Context

_BETTER = 1e-12  # of the best cost; a smaller gain is only rounding
_CACHED = ("routes", "_exported")  # the properties that a change outdates


class WorkingSolution:
    """The current routes, which may break limits for a penalty, and the best feasible ones so far.

    Costs are those of the run's variant, if that has a function of a route. `parameters` may have
    some of `gsa`'s, for the searches of the published methods.
    """

    def __init__(
        self, instance: Instance, solution: Solution, context: Context, parameters: object = None
    ) -> None:
        self.instance = instance
        self.context = context
        self._parameters = parameters
        self._search = lns_search(instance, context)
        self._scale = self._search.network.scale
        self._routing = Routing(self._search)
        self._removed: frozenset[int] = frozenset()
        self._best: RouteArrays | None = None
        self._best_cost = math.inf
        self._given: tuple[Solution, Snapshot] | None = None  # what `solution` last returned
        self.load(solution)
        self.mark()

    @property
    def cost(self) -> float:
        """The cost of the current routes, without penalties."""
        return self._cost / self._scale

    @property
    def value(self) -> float:
        """The cost with the penalties for the limits that the routes break."""
        return (self._cost + self._penalty) / self._scale

    @property
    def feasible(self) -> bool:
        """Whether no customer is removed, and the current routes keep every limit."""
        return self._keeps_limits and not self._removed

    @property
    def best_cost(self) -> float:
        """The cost of the best feasible solution so far; infinite until there has been one."""
        return self._best_cost / self._scale

    @property
    def depots(self) -> frozenset[int]:
        """The depots that have a route now."""
        return frozenset(self._routing.state.depots["routes"].nonzero()[0].tolist())

    @property
    def allowed_depots(self) -> frozenset[int]:
        """The depots at which an insertion may start a route. It can be set."""
        return frozenset(self._routing.state.depots["allowed"].nonzero()[0].tolist())

    @allowed_depots.setter
    def allowed_depots(self, depots: Iterable[int]) -> None:
        chosen = list(checked_depots(self.instance, depots))
        allowed = self._routing.state.depots["allowed"]
        allowed[:] = 0
        allowed[chosen] = 1

    @property
    def removed(self) -> frozenset[int]:
        """The customers that wait to be inserted."""
        return self._removed

    @property
    def skipped(self) -> list[int]:
        """The optional customers that are left out."""
        state = self._routing.state
        slots = state.nodes["route"][self._routing.places]
        return np.flatnonzero(slots == skipped_slot_of(state)).tolist()

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        """The current routes. Their numbers hold until the next change."""
        return tuple(unpacked(self._search, self._exported[0]).routes)

    def solution(self) -> Solution:
        """The current routes, to which `load` can go back."""
        solution = Solution(self.routes)
        self._given = None if self._removed else (solution, self._routing.snapshot())
        return solution

    def best(self) -> Solution | None:
        """The best feasible solution so far, if there has been one."""
        return None if self._best is None else unpacked(self._search, self._best)

    def load(self, solution: Solution) -> None:
        """Go on from these routes. Their depots are allowed, and those that cost nothing."""
        if self._given and solution is self._given[0]:
            self._routing.restore(self._given[1])
            self._routing.allow_used_depots()
        else:
            self._routing.load(checked_routes(self.instance, solution))
        self._removed = frozenset()
        self._changed()

    def mark(self) -> None:
        """Remember the current routes and the allowed depots, for `undo`."""
        self._mark = self._routing.snapshot(), self._removed

    def undo(self) -> None:
        """Go back to the last `mark`, or else to the first solution."""
        snapshot, self._removed = self._mark
        self._routing.restore(snapshot)
        self._changed()

    def adapt_penalties(self, share: float = 0.2, step: float = 0.1) -> None:
        """Raise the penalties of the limits that are broken now, and lower the others.

        If this is done often, each is broken about a `share` of the time.
        """
        if not (0 <= share < 1 and 0 < step <= 0.5):
            raise InputError("share must be from 0 to below 1, and step above 0 and at most 0.5")
        bounds = self._search.annealer.penalties.bounds
        totals.adapt(
            self._routing.reference, bounds, float(share), float(step), self._routing.settled
        )
        self._changed()

    def locate(self, customer: int) -> tuple[int, int]:
        """The number of the customer's route, and its position there."""
        place = self._place(customer)
        node = self._routing.state.nodes[place]
        if node["next"] == place:
            how = "removed" if customer in self._removed else "skipped"
            raise InputError(f"customer {customer} is {how}, and is on no route")
        route = int(self._exported[1].searchsorted(node["route"]))
        return route, self.routes[route].customers.index(customer)

    def nearest(self, customer: int, count: int) -> list[int]:
        """Up to so many other customers, the nearest first."""
        routing = self._routing
        place = self._place(customer)
        if count <= routing.state.near.shape[1]:
            return routing.customers[routing.state.near[place, :count]].tolist()
        order = np.argsort(self._search.problem.distances(place, routing.places), kind="stable")
        return order[order != customer][:count].tolist()

    def price(self, move: Move) -> float:
        """By how much the move would change `value`; infinite if it needs a route too many."""
        return self._price_or_make(move, keeping=False) / self._scale

    def apply(self, move: Move) -> None:
        """Make the move. The routes may then have other numbers."""
        if self._price_or_make(move, keeping=True) == math.inf:
            raise InputError(f"{move} needs a route that its depot or its type may not have")
        if isinstance(move, NewRoute | Reassignment) and move.depot is not None:
            self._routing.state.depots["allowed"][move.depot] = 1
        self._changed()

    def remove(self, customers: Iterable[int]) -> None:
        """Take these customers off their routes. No search may run until they are inserted."""
        given = list(customers)
        changes.take_out(self._routing.reference, self._places(given))
        self._removed = self._removed.union(map(int, given))
        self._changed()

    def removal_savings(self) -> np.ndarray:
        """For each customer, by how much removing it alone would lower `value`."""
        found = np.zeros(len(self._routing.places))
        changes.savings(self._routing.reference, self._routing.places, found)
        return found / self._scale

    def insertion_costs(self, customer: int) -> np.ndarray:
        """The least that a removed customer adds to `value` in each route, and in a new one."""
        [place] = self._waiting([customer])
        routing = self._routing
        slots = self._exported[1]
        costs = np.zeros(len(slots) + 1)
        inserting.insertion_costs(routing.reference, routing.settings, place, slots, costs)
        return costs / self._scale

    def insert(
        self, customers: Iterable[int], strict: bool = True, route: int | None = None
    ) -> bool:
        """Put each removed customer, in this order, where `value` grows least.

        With `route`, that is in this route; the number after the last stands for a new one. If
        `strict`, no insertion may add to a broken limit. The result is False if one finds no place.
        """
        places = self._waiting(customers)
        slot = inserting.ANYWHERE
        if route is not None:
            slot = inserting.NEW_ROUTE if route == len(self.routes) else self._slot(route)
        routing = self._routing
        with self._insertion_of(places, strict):
            inserting.insert_in_order(
                routing.reference, routing.settings, places, slot, bool(strict)
            )
        return self._removed.isdisjoint(routing.customers[places].tolist())

    def insert_by_regret(self, customers: Iterable[int], k: int = 2, strict: bool = True) -> bool:
        """As `insert`, but first the customer whose best route most beats its next `k - 1`."""
        if index(k) < 1:
            raise InputError(f"k is {k}, but it must be 1 or more")
        places = self._waiting(customers)
        routing = self._routing
        costs = np.empty((len(places), len(routing.state.routes)))
        with self._insertion_of(places, strict):
            inserting.insert_by_regret(
                routing.reference, routing.settings, places.copy(), costs, np.empty(k), bool(strict)
            )
        return self._removed.isdisjoint(routing.customers[places].tolist())

    @contextmanager
    def _insertion_of(self, places: np.ndarray, strict: bool) -> Iterator[None]:
        """If `strict`, make breaking a limit the last choice. Then note who has a place."""
        routing = self._routing
        penalties = routing.state.penalties.view(float)
        usual = penalties.copy()
        if strict:
            penalties[:] = self._search.annealer.penalties.prohibitive.view(float)
        try:
            yield
        finally:
            penalties[:] = usual
        placed = routing.state.nodes["route"][places] != outside_slot_of(routing.state)
        self._removed = self._removed.difference(routing.customers[places[placed]].tolist())
        self._changed()

    def _require_all_inserted(self) -> None:
        if self._removed:
            raise InputError(f"{len(self._removed)} customers are removed; insert them first")

    def _changed(self) -> None:
        """Forget the routes' numbers, sum up the cost, and note a new best solution."""
        for name in _CACHED:
            vars(self).pop(name, None)
        if self._search.problem.function:
            self._search.problem.function.check()
        self._cost, self._penalty, self._keeps_limits = totals.totals(self._routing.reference)
        if self.feasible and self._cost + _BETTER * abs(self._cost) < self._best_cost:
            self._best_cost = self._cost
            self._best = self._exported[0]
            self.context.report(lambda: self.best() or Solution([]))

    @cached_property
    def _exported(self) -> tuple[RouteArrays, np.ndarray]:
        """The routes as arrays, and the kernel's slot of each."""
        return self._routing.export()

    def _place(self, customer: int) -> int:
        if not 0 <= customer < len(self.instance.customers):
            raise InputError(f"there is no customer {customer}")
        return int(self._routing.places[customer])

    def _places(self, customers: list[int]) -> np.ndarray:
        return np.array(list(map(self._place, customers)), int)

    def _waiting(self, customers: Iterable[int]) -> np.ndarray:
        """The places of these customers, each of whom must be removed."""
        given = list(customers)
        places = self._places(given)
        if placed := [customer for customer in given if customer not in self._removed]:
            raise InputError(f"customer {placed[0]} is on a route already, or skipped")
        if len(set(given)) < len(given):
            raise InputError("a customer is listed twice for insertion")
        return places

    def _slot(self, route: int) -> int:
        slots = self._exported[1]
        if not 0 <= route < len(slots):
            raise InputError(f"there is no route {route}")
        return int(slots[route])

    def _stretch(self, route: int, start: int, stop: int) -> changes.Stretch:
        """A slice of a route as the kernel takes it."""
        is_route = 0 <= route < len(self.routes)
        if not is_route or not 0 <= start <= stop <= len(self.routes[route].customers):
            raise InputError(f"there is no slice {start}:{stop} of a route {route}")
        return changes.Stretch(self._slot(route), index(start), index(stop))

    def _price_or_make(self, move: Move, keeping: bool) -> float:
        """The move's change of the value, in the kernel's units. It is made if `keeping`."""
        s = self._routing.reference
        if isinstance(move, Reassignment):
            self._slot(move.route)
            own = self.routes[move.route]
            depot = own.depot if move.depot is None else move.depot
            vehicle = own.vehicle_type if move.vehicle_type is None else move.vehicle_type
            move = NewRoute(move.route, 0, len(own.customers), depot, vehicle)
        one = self._stretch(move.route, move.start, move.stop)
        if isinstance(move, Reversal):
            return changes.exchange(s, one, one, True, keeping)
        if isinstance(move, Exchange):
            are_apart = move.stop < move.other_start or move.other_stop < move.start
            if move.route == move.other_route and not are_apart:
                raise InputError(f"in {move}, no customer lies between the two stretches")
            other = self._stretch(move.other_route, move.other_start, move.other_stop)
            return changes.exchange(s, one, other, bool(move.reverse), keeping)
        checked_depots(self.instance, [move.depot])
        if not 0 <= move.vehicle_type < len(self.instance.vehicle_types):
            raise InputError(f"there is no vehicle type {move.vehicle_type}")
        return changes.hand_over(s, one, index(move.depot), index(move.vehicle_type), keeping)
