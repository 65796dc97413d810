"""The tables of small studies."""

import io

import numpy as np
import pandas as pd

from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options


def tables(seed, days=3, sites=3, customers=5, ordering=3):
    rng = np.random.default_rng(seed)

    def places(prefix, count):
        x, y = rng.uniform(0, 50, (2, count))
        return pd.DataFrame({"id": [f"{prefix}{n}" for n in range(count)], "x": x, "y": y})

    orders = [
        (f"day {day}", f"c{customer}", rng.integers(1, 9))
        for day in range(days)
        for customer in rng.choice(customers, ordering, replace=False)
    ]
    limits = {
        "capacity": rng.integers(3, 7, sites) * ordering,
        "opening_cost": rng.uniform(2, 25, sites),
    }
    return {
        "customers": places("c", customers),
        "depots": places("d", sites).assign(**limits),
        "vehicles": pd.DataFrame({"capacity": [12], "fixed_cost": [5]}),
        "orders": pd.DataFrame(orders, columns=["date", "customer", "demand"]),
        "days": pd.DataFrame(
            {"date": [f"day {d}" for d in range(days)], "weight": rng.integers(1, 9, days)}
        ),
    }


def period_of(frames):
    return read_with(frames, Options(many_days=True)).period


def frames_of(**texts):
    """Tables from texts in which a semicolon ends a row."""
    return {name: pd.read_csv(io.StringIO(text.replace(";", "\n"))) for name, text in texts.items()}
