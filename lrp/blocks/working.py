"""A solution that is being improved, on the kernel of the published methods."""

import math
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
        self.instance, self.context, self._first = instance, context, len(instance.depots)
        self._network, self._removed = network_of(instance), set[int]()
        self._parameters = parameters_of("gsa", instance, parameters)
        self._walk = start_walk(self._network, self._tours(solution), self._parameters, context)
        self._reported = self._walk.best_cost

    @property
    def cost(self) -> float:
        """Of the current routes, without penalties."""
        return float(self._walk.cost) / self._network.scale

    @property
    def value(self) -> float:
        """The cost with the penalties for the limits that the routes break."""
        return float(self._walk.value) / self._network.scale

    @property
    def feasible(self) -> bool:
        return self._walk.feasible and not self._removed

    @property
    def best_cost(self) -> float:
        """Infinite until some solution has been feasible."""
        return float(self._walk.best_cost) / self._network.scale

    @property
    def depots(self) -> frozenset[int]:
        """Those that have a route now."""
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
        """By how much the move would change `value`. It takes constant time."""
        walk = self._walk
        return (
            moves.change_of_value(walk.state, walk.rules, self._nodes(move)) / self._network.scale
        )

    def apply(self, move: Exchange | Reversal) -> None:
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
                self._removed -= {place} if self._walk.put_back(place) else set()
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
        walk, usual = self._walk, self._walk.rules
        walk.rules, walk.tally["stale"] = usual._replace(**changes), 1
        try:
            yield
        finally:
            walk.rules, walk.tally["stale"] = usual, 1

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
        if not (
            0 <= route < len(self.routes)
            and 0 <= start <= stop <= len(self.routes[route].customers)
        ):
            raise InputError(f"there is no slice {start}:{stop} of a route {route}")
        stops, home = (
            self.routes[route].customers,
            len(self.instance.places) + 2 * self._slots[route],
        )
        return (
            self._first + stops[start - 1] if start else home,
            self._first + stops[stop] if stop < len(stops) else home + 1,
        )

    def _nodes(self, move: Any) -> moves.Move:
        one = self._ends(*move[:3])
        if isinstance(move, Reversal):
            return moves.Move(*one, *one, True)
        if move.route == move.other_route and not (
            move.stop < move.other_start or move.other_stop < move.start
        ):
            raise InputError(f"in {move}, no customer lies between the two stretches")
        return moves.Move(*one, *self._ends(*move[3:6]), bool(move.reverse))

    def _tours(self, solution: Solution) -> list[Tour]:
        """The kernel has no penalty for the faults that are refused here."""
        instance, routes = self.instance, [route for route in solution.routes if route.customers]
        if sorted(c for route in routes for c in route.customers) != list(
            range(len(instance.customers))
        ):
            raise InputError("a working solution must visit each customer once")
        for what, used, limits in (
            ("depot", Counter(r.depot for r in routes), [d.max_routes for d in instance.depots]),
            (
                "vehicle type",
                Counter(r.vehicle_type for r in routes),
                [v.count for v in instance.vehicle_types],
            ),
        ):
            for number, count in used.items():
                most = limits[number] if 0 <= number < len(limits) else 0
                if count > (math.inf if most is None else most):
                    raise InputError(f"{what} {number} has {count} routes, but may have {most}")
        return tours_from(self._network, solution)
