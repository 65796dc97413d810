"""The samples of the ablation: benchmarks, and generated data that calls for one mechanism."""

# mypy does not know the fields that constraints add to customers.
# mypy: disable-error-code="call-arg"

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import yaml

import lrp
from lrp.lab.data.generator import generate
from lrp.lab.data.pairs import generate_unusual
from lrp.locations import DATA
from lrp.model.instance import Instance

_FEWEST, _MOST = 100, 300  # customers of a generated instance
_LARGE = 3000  # customers of a large one
_FIRST_SEED = 7000  # of the generated instances
_SHORT = 2000  # iterations for each customer
_NO_ROAD = 99_999  # a distance that people write for a missing road


class Sample(NamedTuple):
    """Instances and the budget for each. With no budget given, `lns` takes its default."""

    instances: Sequence[Callable[[], Instance]]
    seeds: int  # runs on each instance
    iterations_per_customer: int | None = None
    seconds_per_customer: float | None = None  # for mechanisms that change an iteration's speed
    workers: int = 1


def samples(wholesalers: Path) -> dict[str, Sample]:
    """All samples by name. `wholesalers` is a folder with the tables of day-1, day-2 and so on."""
    schneider = [name for name in _listed("schneider-22") if name.split("/")[1] < "500"]
    clrp = _named(*schneider, *(f"smio/small-{number:02}" for number in range(1, 11)))
    large = _named(
        *(name for name in _listed("schneider-22") if name not in schneider),
        *(f"smio/medium-{number:02}" for number in range(1, 11)),
    )
    classic = _named(*names_in("cordeau"), *names_in("prodhon"), *names_in("tuzun"))
    hard = _named(*names_in("tuzun")[13::3], *names_in("prodhon")[-8:])
    lrph = [f"lrph-tuzun/3-{number}" for number in range(1, 37, 3)]
    windows = _listed("time-windows-42")
    days = [partial(lrp.read, folder) for folder in sorted(wholesalers.glob("day-*"))]

    def with_windows(*sets: str) -> list[Callable[[], Instance]]:
        return _named(*(name for name in windows if name.startswith(sets)))

    plain = {"optional": "none", "windows": "none", "reloads": "none", "huge": "none"}
    whole_orders = {
        "demands": "lumpy",
        "capacities": "tight",
        "rent": "dominant",
        "fleet": "single",
    }
    dear_skips = {"optional": "all with a short fleet", "huge": "skip costs"}
    return {
        "CLRP": Sample(clrp, seeds=1),
        "CLRP, short": Sample(clrp, seeds=1, iterations_per_customer=_SHORT),
        "large CLRP": Sample(large, seeds=1),
        "CLRP, long": Sample(hard, seeds=1, seconds_per_customer=0.1),
        "classic": Sample(classic, seeds=2, iterations_per_customer=_SHORT // 2),
        "mixed fleets": Sample(_named(*_listed("pessoa-15"), *lrph), seeds=1),
        "wholesalers": Sample(days, seeds=2),
        "mdvrptw, mtvrptw": Sample(with_windows("md", "mt"), seeds=2, seconds_per_customer=0.01),
        "sdvrptw": Sample(with_windows("sd"), seeds=1, seconds_per_customer=0.02),
        "sdvrptw, long": Sample(with_windows("sd"), seeds=1, seconds_per_customer=0.1),
        "vrptw": Sample(with_windows("vrptw"), seeds=1, seconds_per_customer=0.012),
        "pcvrptw": Sample(with_windows("pc"), seeds=2, seconds_per_customer=0.015),
        "pcvrptw, long routes": Sample(
            with_windows("pcvrptw/C2", "pcvrptw/R2", "pcvrptw/RC2"), 3, seconds_per_customer=0.008
        ),
        "clustered, windows": Sample(
            with_windows("vrptw/C1"), seeds=6, iterations_per_customer=_SHORT
        ),
        "clustered": Sample(_named("x/X-n979-k58"), seeds=5, iterations_per_customer=2 * _SHORT),
        "full routes": Sample(
            _named("x/X-n401-k29", "x/X-n627-k43", "x/X-n895-k37"),
            seeds=4,
            iterations_per_customer=_SHORT // 2,
        ),
        "long routes": Sample(_large(8, route_size=60), seeds=1, seconds_per_customer=0.002),
        "two workers, large": Sample(
            _large(6, route_size=15), seeds=1, iterations_per_customer=_SHORT // 4, workers=2
        ),
        "far towns": _unusual(40, plain | {"map": "far towns"}),
        "cheap far depots": _unusual(60, plain | {"map": "far towns", "rent": "slight"}),
        "full depots": _unusual(40, plain | {"demands": "lumpy", "capacities": "tight"}),
        "whole orders": _unusual(60, plain | whole_orders),
        "shifts": _unusual(30, plain | {"shifts": "binding", "fleet": "mixed"}),
        "optional customers": _unusual(30, plain | {"optional": "some", "windows": "binding"}),
        "dear skips": _unusual(60, plain | dear_skips),
        "missing roads": _timed(40, partial(_without_roads, written=math.inf)),
        "huge distances": _timed(20, partial(_without_roads, written=_NO_ROAD)),
        "barred vehicles": _timed(40, _with_barred_vehicles),
    }


def names_in(name: str) -> list[str]:
    """The instances of a benchmark set."""
    files = pd.read_csv(DATA / "manifest.csv", dtype=str).query("role == 'instance'")
    return [f"{name}/{instance}" for instance in files.loc[files["set"] == name, "instance"]]


def _listed(name: str) -> list[str]:
    text = (Path(__file__).parents[2] / "conf" / "instances" / f"{name}.yaml").read_text()
    return list(yaml.safe_load(text)["sources"])


def _named(*names: str) -> list[Callable[[], Instance]]:
    return [partial(lrp.read, name) for name in names]


def _unusual(count: int, traits: dict[str, str]) -> Sample:
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    instances = [partial(generate_unusual, seed, _FEWEST, _MOST, **traits) for seed in seeds]
    return Sample(instances, seeds=1, iterations_per_customer=_SHORT)


def _large(count: int, route_size: float) -> list[Callable[[], Instance]]:
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    return [partial(generate, "clrp", _LARGE, 10, seed, route_size=route_size) for seed in seeds]


def _timed(count: int, make: Callable[[int], Instance]) -> Sample:
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    return Sample([partial(make, seed) for seed in seeds], seeds=1, seconds_per_customer=0.005)


def _without_roads(seed: int, written: float) -> Instance:
    """An instance of 200 to 600 customers in which 15% to 50% of the roads are `written` off."""
    rng = np.random.default_rng(seed)
    instance = generate("clrp", int(rng.integers(200, 601)), 12, seed)
    matrix = np.array(instance.distance_matrix())
    gone = np.triu(rng.random(matrix.shape) < rng.uniform(0.15, 0.5), 1)
    matrix[gone | gone.T] = written
    return replace(instance, matrix=matrix)


def _with_barred_vehicles(seed: int) -> Instance:
    """An instance with windows, whose customers each bar one or two of three vehicle types."""
    rng = np.random.default_rng(seed)
    instance = generate("lrptw", int(rng.integers(200, 401)), 6, seed)
    fleet = [replace(instance.vehicle_types[0], id=name, count=None) for name in "ABC"]
    customers = [
        replace(customer, allowed_vehicles=rng.permutation(3)[: rng.integers(1, 3)].tolist())
        for customer in instance.customers
    ]
    return replace(instance, customers=customers, vehicle_types=fleet)
