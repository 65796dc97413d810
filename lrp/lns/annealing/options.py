"""What a phase of `lns` asks of an annealing. `Search.annealing` makes a job of it."""

from dataclasses import dataclass

import numpy as np

from lrp.lns.plans.cutting import Region
from lrp.lns.plans.priced import DepotSet
from lrp.lns.plans.routes import RouteArrays


@dataclass(frozen=True, kw_only=True)
class AnnealingOptions:
    """How to anneal a plan. What is None stays as the plan has it."""

    effort: float  # iterations for each customer of the focus
    region: Region | None = None  # by default all routes
    focus: np.ndarray | None = None  # the customers at which ruins begin; by default the region's
    heat: float = 1.0  # a factor on the first temperature
    last_heat: float = 1.0  # a factor on the last temperature
    all_heat: float = 1.0  # a factor on all temperatures
    start: RouteArrays | None = None  # routes to begin with, in place of the region's
    restart: bool = False  # begin with new routes, and by chance with a narrower fleet
    loose_start: bool = False  # begin with weak penalties; see `lns/opening`
    less_fleet: bool = False  # do with one vehicle fewer, or with one smaller
    same_fleet: bool = False  # do with the vehicles that the routes have
    choose_depots: bool = False  # see `choosing_depots`
    skip_premium: float = 0.0  # the share by which the skip costs are raised at first
    soft: bool = False  # see `softened`
    depots: DepotSet | None = None  # those that the routes may use
    new_depots: DepotSet = frozenset()  # those of `depots` that are to attract routes
    penalties: np.ndarray | None = None  # with which the annealing begins
    prices: np.ndarray | None = None  # of a unit of each depot's capacity
