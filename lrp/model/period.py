"""Many days of orders for one set of sites, customers and vehicles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lrp.model.instance import TABLES, Instance
from lrp.model.items import FIELDS

_LOADS = [name for name, field in FIELDS["customers"].items() if str(field.unit).startswith("load")]


@dataclass(frozen=True, eq=False)
class Day:
    """The stops of one day. A customer's orders of that day are one stop."""

    label: str  # a date, or any other name
    weight: float  # the number of days that it stands for
    customers: np.ndarray  # their positions among all customers, in rising order
    # For some fields of a customer, each stop's value; not a number where the customer's own holds.
    values: Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Period:
    """`base` has all the customers. Its money and its capacities are those of one day."""

    base: Instance
    days: Sequence[Day]

    @classmethod
    def of_one_day(cls, instance: Instance) -> "Period":
        loads = {name: np.array([getattr(c, name) for c in instance.customers]) for name in _LOADS}
        return cls(instance, [Day("1", 1.0, np.arange(len(instance.customers)), loads)])

    @property
    def weights(self) -> np.ndarray:
        return np.array([day.weight for day in self.days])

    def grown(self, percent: float) -> "Period":
        """The same days, with each demand and each pickup larger by so many percent."""

        def larger(day: Day) -> Day:
            loads = {k: v * (1 + percent / 100) for k, v in day.values.items() if k in _LOADS}
            return replace(day, values={**day.values, **loads})

        return Period(self.base, list(map(larger, self.days)))

    def instance(self, number: int) -> Instance:
        """The day at this position as an instance. Its customers are that day's stops."""
        base, day = self.base, self.days[number]
        columns = {name: values.tolist() for name, values in day.values.items()}
        customers = [
            replace(base.customers[own], **{k: v[i] for k, v in columns.items() if v[i] == v[i]})
            for i, own in enumerate(day.customers.tolist())
        ]
        places = np.r_[: len(base.depots), len(base.depots) + day.customers]
        tables = {
            name: table[np.ix_(places, places)]
            for name in TABLES
            if (table := getattr(base, name)) is not None
        }
        return replace(base, customers=customers, name="", **tables)
