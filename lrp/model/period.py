"""Many days of orders for one set of sites, customers and vehicles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lrp.model.errors import InputError
from lrp.model.instance import TABLES, Instance
from lrp.model.items import Depot
from lrp.model.orders import GAPS, LOAD_FIELDS, Day, Packing
from lrp.model.windows import around_gaps

Network = frozenset[int]  # the positions of its depots


@dataclass(frozen=True, eq=False)
class Period:
    """The orders of many days, and the instance that has all their sites, customers and vehicles.

    The money and the capacities of that instance, the `base`, are those of one day.
    """

    base: Instance
    orders: Sequence[Day]  # each row of these days is an order
    # For each vehicle type, what it costs for a day to have one, whether it drives or not. The
    # types' own fixed costs are paid on the days that they drive.
    ownership: Sequence[float] = ()
    ignored: Sequence[str] = ()  # the columns and tables of the data that were not used

    def as_one_day(self) -> "Period":
        """The period of one day on which each customer orders its own loads."""
        customers = self.base.customers
        loads = {name: np.array([getattr(c, name) for c in customers]) for name in LOAD_FIELDS}
        return replace(self, orders=[Day("1", 1.0, np.arange(len(customers)), loads)])

    @property
    def weights(self) -> np.ndarray:
        """An array with the number of days that each day stands for."""
        return np.array([day.weight for day in self.orders])

    @cached_property
    def ownership_costs(self) -> np.ndarray:
        """The `ownership` as an array, with zeros if no vehicle has such a cost."""
        return np.array(self.ownership or [0.0] * len(self.base.vehicle_types))

    @cached_property
    def days(self) -> Sequence[Day]:
        """The stops of each day, for the vehicles of all the sites that may be used."""
        return [self._packing.stops(day) for day in self.orders]

    def grown(self, percent: float) -> "Period":
        """The same days, with each order's demands and pickups larger by so many percent."""

        def larger(day: Day) -> Day:
            names = [name for name in day.values if name in LOAD_FIELDS]
            loads = {name: day.values[name] * (1 + percent / 100) for name in names}
            return replace(day, values={**day.values, **loads})

        return replace(self, orders=list(map(larger, self.orders)))

    def stops(self, number: int, network: Network | None = None) -> Day:
        """The stops of the day at this position. A network may lack the home of some vehicle."""
        packing = self._packing if network is None else self._packing.from_depots(network)
        return self.days[number] if packing is self._packing else packing.stops(self.orders[number])

    def has_joint_orders(self, number: int) -> bool:
        """Whether some customer has several orders on the day at this position."""
        return bool((np.diff(self.orders[number].customers) == 0).any())

    def stops_apart(self, number: int, network: Network) -> Day | None:
        """A day's orders with a stop for each; None if that adds none, or too many.

        These may be served where the large stops cannot: if the large vehicles are too few, say.
        """
        if not self.has_joint_orders(number):
            return None
        try:
            apart = self._packing.from_depots(network).stops_apart(self.orders[number])
        except InputError:  # they pass the limit on places
            return None
        return apart if len(apart.customers) > len(self.stops(number, network).customers) else None

    def instance(self, number: int, network: Network | None = None) -> Instance:
        """The day at this position as an instance, whose customers are that day's stops.

        The depots of a `network` are forced open, and all others are closed.
        """
        return self.instance_of(self.stops(number, network), network)

    def instance_of(self, day: Day, network: Network | None = None) -> Instance:
        """The instance whose customers are these stops, with only the depots of any `network`."""
        base = self.base
        columns = {name: values.tolist() for name, values in day.values.items()}
        if gaps := columns.pop(GAPS, None):
            starts, ends = columns["window_start"], columns["window_end"]
            columns["windows"] = list(map(around_gaps, gaps, starts, ends))
        customers = [
            replace(base.customers[own], **{name: values[row] for name, values in columns.items()})
            for row, own in enumerate(day.customers.tolist())
        ]
        places = np.r_[: len(base.depots), len(base.depots) + day.customers]
        tables = {
            name: table[np.ix_(places, places)]
            for name in TABLES
            if (table := getattr(base, name)) is not None
        }
        instance = replace(base, customers=customers, name="", **tables)
        return instance if network is None else self.with_network(instance, network)

    def with_network(self, day: Instance, network: Network) -> Instance:
        """A day's instance with the network's depots forced open, and all others closed."""
        depots = [
            self._forced["open" if number in network else "closed"][number]
            for number in range(len(day.depots))
        ]
        return replace(day, depots=depots, min_depots=0, max_depots=None)

    def with_ownership(self, day: Instance) -> Instance:
        """A day's instance in which each route pays for having its vehicle on that day.

        A solver gets this one, so that it is sparing with the vehicles that must be owned.
        """
        if not any(self.ownership):
            return day
        fleet = [
            replace(vehicle, fixed_cost=vehicle.fixed_cost + cost)
            for vehicle, cost in zip(day.vehicle_types, self.ownership)
        ]
        return replace(day, vehicle_types=fleet)

    @cached_property
    def _packing(self) -> Packing:
        return Packing(self.base, frozenset(self.base.usable_depots))

    @cached_property
    def _forced(self) -> dict[str, list[Depot]]:
        return {
            state: [replace(depot, force=state) for depot in self.base.depots]
            for state in ("open", "closed")
        }
