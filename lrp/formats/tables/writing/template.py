"""The example data that `lrp template` writes, for one day or for many."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from lrp.formats.tables.writing.tabulating import tabulate
from lrp.model.instance import Instance
from lrp.model.items import Customer, Depot, VehicleType
from lrp.model.travel import GREAT_CIRCLE

_MONDAY = date(2026, 1, 5)
_DAYS = ((0.8, 50), (1.0, 50), (0.6, 50), (0.9, 50), (1.1, 45), (1.1, 5))  # orders' size; weight
_WORKING_DAYS = 250
Table = list[list[Any]]


def template_tables(many_days: bool) -> dict[str, Table]:
    """With `many_days`, the demands are in a table of orders and the rents are for a year."""
    example = _example()
    if not many_days:
        return tabulate(example)
    depots = [replace(d, opening_cost=d.opening_cost * _WORKING_DAYS) for d in example.depots]
    tables = tabulate(replace(example, depots=depots))
    header = tables["depots"][0]
    header[header.index("opening_cost")] = "opening_cost (per year)"
    kept = [i for i, title in enumerate(tables["customers"][0]) if not title.startswith("demand")]
    labels = [*(str(_MONDAY + timedelta(days)) for days in range(len(_DAYS) - 1)), "peak"]
    return tables | {
        "customers": [[row[index] for index in kept] for row in tables["customers"]],
        "orders": [
            ["date", "customer", "demand (kg)", "demand (pallets)"],
            *_orders(example, labels),
        ],
        "days": [
            ["date", "weight"],
            *([label, weight] for label, (_, weight) in zip(labels, _DAYS)),
        ],
    }


def _orders(example: Instance, labels: list[str]) -> Iterator[list[Any]]:
    """On each day but the last, a quarter of the customers order nothing."""
    for day, (label, (size, _)) in enumerate(zip(labels, _DAYS)):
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
        Depot(-1.26, 51.75, 3000, 150, id="Oxford"),
        Depot(-0.97, 51.45, 3000, 180, id="Reading"),
        Depot(-1.78, 51.56, 2000, 90, max_routes=2, id="Swindon"),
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
        Customer(lon, lat, kilos, 0.25, name, demand_2=pallets, window_start=start, window_end=end)
        for name, lat, lon, kilos, pallets, start, end in towns
    ]
    fleet = [
        VehicleType(1000, 30, 0.8, 4, 4, "van", speed=45, capacity_2=4, shift_start=7),
        VehicleType(
            2000, 60, 1.2, 1, 8, "lorry", speed=40, depot="Oxford", capacity_2=10, shift_start=6
        ),
    ]
    units = {"load": "kg", "load_2": "pallets", "distance": "km", "time": "h", "clock": "h:mm"}
    return Instance(depots, customers, fleet, GREAT_CIRCLE, units=units)
