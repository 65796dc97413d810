"""Compiles a variant's function of a route for the kernel, and reports where it fails."""

import math
from typing import Any, NamedTuple, cast

import numba
import numpy as np

from lrp.model.errors import InputError
from lrp.toolkit.compiling.by_reference import by_reference
from lrp.toolkit.compiling.jit import record
from lrp.toolkit.compiling.numba_internals import JIT_DISABLED
from lrp.toolkit.compiling.users_code import entry_of, frozen_digest, jitted
from lrp.toolkit.fingerprint import short_hash
from lrp.toolkit.route_function import RouteFunction, RouteView

# The arguments of one call beside the stops, and its results. All are in the instance's units.
CALL = record(
    depot=int,
    vehicle=int,
    size=int,  # the number of stops
    load=float,
    length=float,
    usual_cost=float,
    cost=float,
    excess=float,
)


class _Constants(NamedTuple):
    """What all calls share."""

    data: Any
    parameters: Any
    failed_call: np.ndarray  # one `CALL`, whose size is 0 until the function has failed
    failed_stops: np.ndarray


class CompiledFunction:
    """The function as the kernel calls it: `entry(constants, stops, call)`, with three addresses.

    Without numba's compiler, `entry` is Python, and takes the arrays themselves.
    """

    def __init__(self, function: RouteFunction) -> None:
        self.places = function.places
        self._function = function
        stops = np.zeros(2 * len(function.places), int)
        self._constants = _Constants(function.data, function.parameters, np.zeros(1, CALL), stops)
        self._reference = cast(Any, by_reference(self._constants))
        # Python tells a slip more plainly than numba does.
        function(_route_of_one(function))
        self.entry: Any = self._interpreted
        self.constants = 0
        if not JIT_DISABLED:
            try:
                self.entry, self._owner = self._compiled()
            except InputError as error:
                raise InputError(f"{function.variant}: {error}") from None
            self.constants = self._reference.address

    def _interpreted(self, stops: np.ndarray, calls: np.ndarray) -> None:
        call = calls[0]
        view = _view_of(call, stops[: call.size])
        call.cost, call.excess = self._function.price(view, *self._constants[:2])

    def _compiled(self) -> tuple[int, Any]:
        function = self._function
        price = jitted(function.price, function.folder)

        def entry(constants: _Constants, stops_address: Any, call_address: Any) -> None:
            call = numba.carray(call_address, 1, CALL)[0]
            stops = numba.carray(stops_address, call.size, np.int64)
            route = RouteView(
                call.depot, call.vehicle, stops, call.load, call.length, call.usual_cost
            )
            try:
                cost, excess = price(route, constants.data, constants.parameters)
                call.cost = cost
                call.excess = excess
            except Exception:
                call.cost = math.nan
            if not math.isfinite(call.cost + call.excess):
                call.cost = call.excess = 0.0
                if constants.failed_call[0].size == 0:
                    constants.failed_call[0] = call
                    for index in range(call.size):
                        constants.failed_stops[index] = stops[index]

        kinds = self._reference.kind, numba.types.voidptr, numba.types.voidptr
        digest = short_hash((function.digest(), frozen_digest(function.price, function.folder)))
        return entry_of(entry, kinds, digest=digest, folder=function.folder)

    def check(self) -> None:
        """Raise `InputError` if some call so far has failed. Python repeats it, to tell why."""
        call = self._constants.failed_call[0]
        if call["size"]:
            stops = self._constants.failed_stops[: call["size"]]
            self._function(_view_of(call, stops))
            raise InputError(
                f"{self._function.variant}: price fails for the stops {stops.tolist()} when it is "
                "compiled, though not as plain Python"
            )


def _route_of_one(function: RouteFunction) -> RouteView:
    """The route from the first depot to the last customer and back."""
    data = function.data
    depot, stop = function.places[[0, -1]].tolist()
    length = data.distance[depot, stop] + data.distance[stop, depot]
    usual_cost = data.vehicles.fixed_cost[0] + data.vehicles.cost_per_distance[0] * length
    return RouteView(depot, 0, np.array([stop]), data.customers.demand[stop], length, usual_cost)


def _view_of(call: np.record, stops: np.ndarray) -> RouteView:
    return RouteView(
        int(call.depot), int(call.vehicle), stops, call.load, call.length, call.usual_cost
    )
