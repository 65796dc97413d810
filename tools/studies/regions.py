"""Generates studies that mislead a choice from a few usual days.

The customers lie in regions, of which some order only in a season, on one weekday or on a few days.
Most days are thin, a few are huge, and there are 10 to 300 sites.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

_SITES = (10, 25, 60, 150, 300)
_DAYS = (14, 20, 30, 20, 45, 24, 80)
_STOPS = (5, 9, 14, 22)  # of a usual day
_KINDS = ("plain", "capacities", "windows")
_SIDE = 300  # of the home country, in km
_CAPACITY = 100  # of a van
_HUGE_DAYS = 0.05  # their share of the days
_HUGE_FACTOR = 4  # a huge day has so many times the usual stops
_CUSTOMERS = 40  # of a region


class Generated(NamedTuple):
    """The tables of a study, and the sites that someone who knows its regions would try."""

    tables: dict[str, pd.DataFrame]
    kind: str
    guesses: set[str]


def generate_study(number: int) -> Generated:
    """The study with this number. Consecutive numbers go through all sizes and kinds."""
    rng = np.random.default_rng([31_000, number])
    sites, days, stops = (own[number % len(own)] for own in (_SITES, _DAYS, _STOPS))
    kind = _KINDS[number % len(_KINDS)]
    centres = _centres(rng)
    spreads = rng.uniform(10, 60, (len(centres), 1, 1))
    places = rng.normal(centres[:, None], spreads, (len(centres), _CUSTOMERS, 2)).reshape(-1, 2)
    orders = _orders(rng, _activity(rng, len(centres), days), stops)

    near = rng.normal(rng.choice(places, sites - len(centres)), 15)
    points = rng.permutation(np.r_[rng.normal(centres, 20), near])
    rent = rng.uniform(4, 16) * stops
    customers = _placed("c", places)
    depots = _placed("D", points).assign(
        opening_cost=(rent * rng.uniform(0.85, 1.15, sites)).round()
    )
    vehicles = pd.DataFrame({"id": ["van"], "capacity": _CAPACITY, "fixed_cost": rng.integers(80)})
    if kind == "capacities":
        peak = orders.groupby("date")["demand"].sum().max()
        depots["capacity"] = (peak * rng.uniform(0.55, 1.3, sites)).round()
    if kind == "windows":
        starts = rng.choice([7, 9, 12], len(places))
        customers["window_start"] = [f"{hour}:00" for hour in starts]
        customers["window_end"] = [f"{hour + 5}:00" for hour in starts]
        customers["service_time (min)"] = 20
        vehicles["speed (km/h)"] = 70
        vehicles["max_duration (h)"] = 11

    guesses = _central_sites(points, places, orders["customer"])
    orders["customer"] = customers["id"].to_numpy()[orders["customer"]]
    tables = {"customers": customers, "depots": depots, "vehicles": vehicles, "orders": orders}
    return Generated(tables, kind, set(depots["id"][guesses]))


def _central_sites(sites: np.ndarray, places: np.ndarray, ordering: pd.Series) -> list[int]:
    """The sites nearest to the middle of each region's orders, and to the middle of all."""
    ordered = places[ordering]
    regions = ordering // _CUSTOMERS
    middles = [ordered[regions == region].mean(axis=0) for region in regions.unique()]
    middles.append(ordered.mean(axis=0))
    return [np.hypot(*(sites - middle).T).argmin() for middle in middles]


def _centres(rng: np.random.Generator) -> np.ndarray:
    """The centres of two to five regions at home, and of one or two far away."""
    home = rng.uniform(0, _SIDE, (rng.integers(2, 6), 2))
    angles = rng.uniform(0, 2 * np.pi, rng.integers(1, 3))
    far = _SIDE / 2 + rng.uniform(300, 450) * np.c_[np.cos(angles), np.sin(angles)]
    return np.r_[home, far]


def _activity(rng: np.random.Generator, regions: int, days: int) -> np.ndarray:
    """For each region and day, its weight among the orders. The first region always orders."""
    calendar = np.arange(days)
    activity = np.zeros((regions, days))
    activity[0] = 1
    for region in range(1, regions):
        patterns = [
            (calendar - rng.integers(days)) % days < rng.uniform(0.08, 0.3) * days,  # a season
            calendar % 5 == rng.integers(5),  # one weekday
            np.isin(calendar, rng.choice(days, 1 + days // 15)),  # a few days
            calendar >= 0,  # always
        ]
        if region == regions - 1:  # one far region, at least, orders on some days only
            patterns.pop()
        activity[region] = patterns[rng.integers(len(patterns))]
        if not activity[region].all():
            # Some regions take over a day, and others only add to it.
            activity[region] *= rng.choice([0.5, 1, 20])
    return activity


def _orders(rng: np.random.Generator, activity: np.ndarray, stops: int) -> pd.DataFrame:
    """A table of orders, in which a customer is given by its position."""
    days = []
    dates = pd.bdate_range("2026-01-05", periods=activity.shape[1])
    for date, weights in zip(dates, activity.T):
        chances = np.repeat(weights, _CUSTOMERS)
        count = max(1, rng.poisson(stops))
        if rng.random() < _HUGE_DAYS:
            count *= _HUGE_FACTOR
        count = min(count, int(np.count_nonzero(chances)))
        who = rng.choice(len(chances), count, replace=False, p=chances / chances.sum())
        demands = rng.integers(5, 45, count)
        days.append(pd.DataFrame({"date": f"{date:%F}", "customer": who, "demand": demands}))
    return pd.concat(days, ignore_index=True)


def _placed(prefix: str, points: np.ndarray) -> pd.DataFrame:
    ids = [f"{prefix}{number}" for number in range(len(points))]
    return pd.DataFrame({"id": ids, "x (km)": points[:, 0], "y (km)": points[:, 1]}).round(1)
