"""Generates the tables of a wholesaler's period: towns, windows, two loads, and a busy season."""

from pathlib import Path

import numpy as np
import pandas as pd

_KM_PER_ROOT = 9  # the map's side, for the square root of the number of customers
_CUSTOMERS_PER_TOWN = 50
_TOWN_KM = 9  # the standard deviation of a town's customers from its centre
_IN_TOWNS = 0.75  # the share of the customers who lie in towns
_HEAVIEST_KG = 3000  # of an order
_KG_PER_HALF_PALLET = 125
_WINDOWS = [("06:00", "11:00"), ("08:00", "13:00"), ("11:00", "16:00"), ("", "")]
_VEHICLES = """\
id,capacity (kg),capacity (pallets),fixed_cost,cost_per_distance,speed (km/h),max_duration (h)
van,1300,6,160,0.4,50,9
lorry,3200,14,240,0.65,45,9
"""


def write_wholesaler(folder: Path, *, customers: int, sites: int, days: int, seed: int = 1) -> None:
    """Write a random wholesaler's tables into a new folder.

    About half the customers order on a day. All sites together hold four mean days' orders.
    """
    rng = np.random.default_rng(seed)
    side = _KM_PER_ROOT * customers**0.5
    towns = rng.uniform(0, side, (max(sites, customers // _CUSTOMERS_PER_TOWN), 2))
    places = np.where(
        rng.random((customers, 1)) < _IN_TOWNS,
        rng.normal(rng.choice(towns, customers), _TOWN_KM),
        rng.uniform(0, side, (customers, 2)),
    )
    ids = np.array([f"C{number}" for number in range(customers)])
    chance = rng.uniform(0.2, 0.8, customers)  # that each customer orders on a day
    usual = rng.lognormal(5.4, 0.5, customers)  # the kilograms of its order
    capacity = np.round(4 * (chance @ usual) / sites * rng.uniform(0.6, 1.4, sites), -2)
    windows = np.array(_WINDOWS)[rng.integers(len(_WINDOWS), size=customers)]
    tables = {
        "customers": {
            "id": ids,
            "x (km)": places[:, 0],
            "y (km)": places[:, 1],
            "service_time (min)": rng.integers(8, 20, customers),
            "window_start": windows[:, 0],
            "window_end": windows[:, 1],
        },
        "depots": {
            "id": [f"Site {number}" for number in range(sites)],
            "x (km)": towns[:sites, 0],
            "y (km)": towns[:sites, 1],
            "capacity (kg)": capacity,
            "opening_cost": np.round(capacity**0.6 * rng.uniform(0.6, 1.1, sites)),
        },
    }
    orders = []
    for number, date in enumerate(pd.bdate_range("2026-01-05", periods=days)):
        season = 1 + 0.2 * np.sin(2 * np.pi * number / days)
        who = np.flatnonzero(rng.random(customers) < chance * season)
        weights = np.minimum(np.ceil(usual[who] * rng.lognormal(0, 0.3, len(who))), _HEAVIEST_KG)
        pallets = np.ceil(weights / _KG_PER_HALF_PALLET) / 2
        day = {"date": f"{date:%F}", "customer": ids[who], "demand (kg)": weights}
        orders.append(pd.DataFrame(day | {"demand (pallets)": pallets}))
    folder.mkdir(parents=True)
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False, float_format="%.3f")
    pd.concat(orders).to_csv(folder / "orders.csv", index=False)
    (folder / "vehicles.csv").write_text(_VEHICLES, encoding="utf-8")
