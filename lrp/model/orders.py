"""Makes stops of a day's orders.

A customer's orders are one stop if their windows overlap and some allowed vehicle holds them
together. An order that no such vehicle holds is cut into full loads of the largest, and a rest.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from lrp.model.constraints.constraint import TOLERANCE
from lrp.model.errors import InputError
from lrp.model.fields import LOAD_KINDS
from lrp.model.instance import MAX_MATRIX_PLACES, MAX_PLACES, Instance
from lrp.model.windows import around_gaps

# Of a study, and of each of its days. Its estimates hold tables of all sites and customers.
MAX_STUDY_PLACES = MAX_MATRIX_PLACES
LOAD_FIELDS = [name + kind for name in ("demand", "pickup") for kind in LOAD_KINDS]
GAPS = "gaps"  # the key of a day's values that holds, as sets, the gaps between several windows
# How the values of two orders make that of their stop.
_MERGING: dict[str, np.ufunc] = {
    **dict.fromkeys(LOAD_FIELDS, np.add),
    "service_time": np.maximum,
    "window_start": np.maximum,
    "window_end": np.minimum,
    GAPS: np.bitwise_or,  # the union of two sets
}
_FULL = 1 + TOLERANCE / 2  # of a capacity; half the tolerance, so that the verifier agrees
Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Day:
    """The orders of one day, or the stops that are made of them, with a row for each."""

    label: str  # a date, or any other name
    weight: float  # the number of days that it stands for
    customers: np.ndarray  # for each row, its customer's position among all; in rising order
    # For some fields of a customer, each row's value. An order's is not a number where the
    # customer's own holds.
    values: Mapping[str, np.ndarray]


class Packing:
    """Makes stops for the vehicles that can start at these `depots`."""

    def __init__(self, base: Instance, depots: Set[int]) -> None:
        if len(base.places) > MAX_STUDY_PLACES:
            raise InputError(
                f"{len(base.places):,} places are more than the limit of {MAX_STUDY_PLACES:,} for "
                f"a study; lrp solve, with lns, chooses the depots for one day of {MAX_PLACES:,}"
            )
        self._base = base
        usable = _usable_types(base, depots)
        self._own = cache(lambda name: np.array([getattr(c, name) for c in base.customers]))
        self._others = {usable: self}
        capacities = np.array([vehicle.of_each_kind("capacity") for vehicle in base.vehicle_types])
        # A column for each of the `LOAD_FIELDS`, since a pickup takes the same room as a demand.
        self._rooms = np.c_[capacities, capacities]
        self._allowed = np.zeros((len(base.customers), len(capacities)), bool)
        self._allowed[:, list(usable)] = True
        for row, customer in zip(self._allowed, base.customers):
            if customer.allowed_vehicles is not None:
                row &= np.isin(np.arange(len(row)), customer.allowed_vehicles)
            if customer.allowed_depots is not None:
                homes = (None, *customer.allowed_depots)
                row &= [vehicle.depot in homes for vehicle in base.vehicle_types]

    def from_depots(self, depots: Set[int]) -> "Packing":
        """The packing for other depots. It is this one if they have the same vehicles."""
        usable = _usable_types(self._base, depots)
        if usable not in self._others:
            self._others[usable] = Packing(self._base, depots)
        return self._others[usable]

    def stops(self, orders: Day) -> Day:
        """The stops for one day's orders. Raises `InputError` if they are too many."""
        orders = self._completed(orders)
        customers, firsts = np.unique(orders.customers, return_index=True)
        merged = {name: _MERGING[name].reduceat(own, firsts) for name, own in orders.values.items()}
        possible = self._can_be_stops(customers, merged)
        if possible.all():
            return replace(orders, customers=customers, values=merged)

        def stops_of(index: int, customer: int) -> list[Row]:
            if possible[index]:
                return [_row(merged, index)]
            return self._packed(customer, self._loads(orders, customer))

        return self._day(orders, stops_of)

    def stops_apart(self, orders: Day) -> Day:
        """The stops for one day's orders if none are put together, though they may be cut."""
        orders = self._completed(orders)
        return self._day(orders, lambda _, customer: self._loads(orders, customer))

    def _completed(self, orders: Day) -> Day:
        """The orders with their customers' own values where they give none."""
        values = {
            name: np.where(np.isnan(given), self._own(name)[orders.customers], given)
            for name, given in orders.values.items()
            if name != GAPS
        }
        return replace(orders, values={**orders.values, **values})

    def _loads(self, orders: Day, customer: int) -> list[Row]:
        """The customer's orders, each cut into loads that a vehicle holds."""
        loads: list[Row] = []
        for row in np.flatnonzero(orders.customers == customer).tolist():
            loads += self._cut(customer, _row(orders.values, row))
        return loads

    def _day(self, orders: Day, stops_of: Callable[[int, int], list[Row]]) -> Day:
        """`stops_of` is given a customer's index among the day's, and its position among all."""
        stops: list[Row] = []
        owners: list[int] = []
        for index, customer in enumerate(np.unique(orders.customers).tolist()):
            own = stops_of(index, customer)
            stops += _sharing_skip_cost(own, self._base.customers[customer].skip_cost)
            owners += [customer] * len(own)
            if len(self._base.depots) + len(stops) > MAX_STUDY_PLACES:
                raise self._too_many(customer)
        columns = {name: np.array([stop[name] for stop in stops]) for name in stops[0]}
        return replace(orders, customers=np.array(owners), values=columns)

    def _can_be_stops(self, customers: np.ndarray, values: Mapping[str, np.ndarray]) -> np.ndarray:
        """For each row, whether it has a window and some allowed vehicle holds it."""
        holding = self._allowed[customers]
        for name, rooms in zip(LOAD_FIELDS, self._rooms.T):
            if name in values:
                holding &= values[name][:, None] <= rooms * _FULL
        possible = holding.any(axis=1)
        if "window_start" in values:
            possible &= values["window_start"] <= values["window_end"]
        if GAPS in values:
            spans = zip(values[GAPS], values["window_start"], values["window_end"])
            possible &= [bool(around_gaps(*each)) for each in spans]
        return possible

    def _packed(self, customer: int, orders: list[Row]) -> list[Row]:
        """Put each order into the first stop that can take it, by the ends of their windows."""

        def urgency(order: Row) -> tuple[float, float]:
            return order.get("window_end", 0.0), self._share_held(customer, order)

        stops: list[Row] = []
        full_loads: list[Row] = []
        for order in sorted(orders, key=urgency):
            if self._share_held(customer, order) <= _FULL:
                full_loads.append(order)
                continue
            for stop in stops:
                joined = {name: _MERGING[name]([stop[name]], [order[name]]) for name in stop}
                if self._can_be_stops(np.array([customer]), joined)[0]:
                    stop.update(_row(joined, 0))
                    break
            else:
                stops.append(order)
        return full_loads + stops

    def _cut(self, customer: int, order: Row) -> Iterator[Row]:
        """Yield the full loads of the order, and then its rest. Most orders are only a rest."""
        share = self._share_held(customer, order)
        left = 1.0
        if 0 < share < 1 / MAX_STUDY_PLACES:
            raise self._too_many(customer)
        while share and left > share * _FULL:
            yield _scaled(order, share)
            left -= share
        yield _scaled(order, left)

    def _share_held(self, customer: int, order: Row) -> float:
        """The greatest share of the order that an allowed vehicle holds; 0 if there is none."""
        loads = np.array([order.get(name, 0.0) for name in LOAD_FIELDS])
        shares = self._rooms[self._allowed[customer]][:, loads > 0] / loads[loads > 0]
        return float(shares.min(axis=1, initial=math.inf).max(initial=0))

    def _too_many(self, customer: int) -> InputError:
        return InputError(
            f"with the orders of customer {self._base.label('customers', customer)} cut into full "
            f"loads, a day has more than the limit of {MAX_STUDY_PLACES:,} places; check that the "
            "orders and the vehicles' capacities have the same unit"
        )


def _usable_types(base: Instance, depots: Set[int]) -> tuple[int, ...]:
    return tuple(
        number
        for number, vehicle in enumerate(base.vehicle_types)
        if vehicle.count != 0 and (vehicle.depot is None or vehicle.depot in depots)
    )


def _row(columns: Mapping[str, np.ndarray], index: int) -> Row:
    return {name: values.item(index) for name, values in columns.items()}


def _scaled(order: Row, share: float) -> Row:
    return {name: value * share if name in LOAD_FIELDS else value for name, value in order.items()}


def _sharing_skip_cost(stops: list[Row], skip_cost: float) -> list[Row]:
    """The stops of one customer, each with a part of its skip cost, by the first kind of load."""
    sizes = np.array([stop.get("demand", 0.0) + stop.get("pickup", 0.0) for stop in stops])
    if skip_cost == math.inf or not sizes.all():
        sizes = np.ones(len(stops))
    costs = skip_cost * sizes / sizes.sum()
    return [stop | {"skip_cost": cost} for stop, cost in zip(stops, costs.tolist())]
