"""The example data that `lrp template` writes, for one day or for many."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from lrp.formats.tables.writing.tabulating import Grid, tabulate
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.model.travel import GREAT_CIRCLE

_MONDAY = date(2026, 1, 5)
# For five weekdays and a peak day: the orders as a share of the demands, and the days in a year.
_ORDER_SIZES = (0.8, 1.0, 0.6, 0.9, 1.1, 1.1)
_WEIGHTS = (50, 50, 50, 50, 45, 5)
_WORKING_DAYS = sum(_WEIGHTS)


def template_tables(many_days: bool) -> dict[str, Grid]:
    """The tables of the example, by their names.

    With `many_days`, the demands are in a table of orders and the rents are for a year.
    """
    example = _example()
    if not many_days:
        return tabulate(example)
    depots = [replace(d, opening_cost=d.opening_cost * _WORKING_DAYS) for d in example.depots]
    tables = tabulate(replace(example, depots=depots))
    header = tables["depots"][0]
    header[header.index("opening_cost")] = "opening_cost (per year)"
    kept = [i for i, title in enumerate(tables["customers"][0]) if not title.startswith("demand")]
    labels = [*(str(_MONDAY + timedelta(days)) for days in range(len(_WEIGHTS) - 1)), "peak"]
    return tables | {
        "customers": [[row[index] for index in kept] for row in tables["customers"]],
        "orders": [
            ["date", "customer", "demand (kg)", "demand (pallets)"],
            *_orders(example, labels),
        ],
        "days": [["date", "weight"], *map(list, zip(labels, _WEIGHTS))],
    }


def _orders(example: Instance, labels: list[str]) -> Iterator[list[Any]]:
    """On each day but the last, a quarter of the customers order nothing."""
    for day, (label, size) in enumerate(zip(labels, _ORDER_SIZES)):
        for number, customer in enumerate(example.customers):
            if (number + day) % 4 or label == labels[-1]:
                yield [
                    label,
                    customer.id,
                    round(size * customer.demand),
                    round(size * customer.demand_2),
                ]


def _example() -> Instance:
    depots = [
        Depot(-1.26, 51.75, capacity=3000, opening_cost=150, id="Oxford"),
        Depot(-0.97, 51.45, capacity=3000, opening_cost=180, id="Reading"),
        Depot(-1.78, 51.56, capacity=2000, opening_cost=90, max_routes=2, id="Swindon"),
    ]
    towns = [  # with the kilograms, the pallets and the window of each
        ("Abingdon", 51.67, -1.28, 350, 1, 8, 10),
        ("Banbury", 52.06, -1.34, 550, 2, 9, 12),
        ("Bicester", 51.90, -1.15, 300, 1, 0, None),
        ("Cirencester", 51.72, -1.97, 450, 2, 8, 11.5),
        ("Didcot", 51.61, -1.24, 225, 1, 0, None),
        ("Faringdon", 51.66, -1.59, 175, 1, 10, 14),
        ("Marlborough", 51.42, -1.73, 400, 2, 0, None),
        ("Newbury", 51.40, -1.32, 625, 3, 7.5, 9.5),
        ("Thame", 51.75, -0.98, 275, 1, 13, 16),
        ("Witney", 51.79, -1.49, 375, 2, 0, None),
    ]
    customers = [
        Customer(
            lon,
            lat,
            [kilos, pallets],
            service_time=0.25,
            id=name,
            window_start=start,
            window_end=end,
        )
        for name, lat, lon, kilos, pallets, start, end in towns
    ]
    fleet = [
        VehicleType(
            id="van",
            capacity=[1000, 4],
            fixed_cost=30,
            cost_per_distance=0.8,
            count=4,
            max_duration=4,
            speed=45,
            shift_start=7,
        ),
        VehicleType(
            id="lorry",
            capacity=[2000, 10],
            fixed_cost=60,
            cost_per_distance=1.2,
            count=1,
            max_duration=8,
            speed=40,
            depot="Oxford",
            shift_start=6,
        ),
    ]
    units = {"load": "kg", "load_2": "pallets", "distance": "km", "time": "h", "clock": "h:mm"}
    return Instance(depots, customers, fleet, rounding=GREAT_CIRCLE, units=units)
