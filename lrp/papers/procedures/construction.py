"""The construction phase: the initial hybrid procedure, and then splitting."""

from dataclasses import fields

import numpy as np

from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.clustering import cluster_routes
from lrp.papers.procedures.packing import make_feasible
from lrp.papers.procedures.parameter_groups import Construction
from lrp.papers.procedures.splitting import split
from lrp.papers.procedures.vrph import Vrph
from lrp.toolkit.context import Context
from lrp.toolkit.network import Network, Tour


def initial_routes(network: Network, p: Construction, context: Context) -> list[Tour]:
    """S0. It does not depend on the seed, so that all runs on an instance can share it."""
    settings = p.tour, p.assignments, p.duration_reserve, p.overtime_penalty

    def clustered() -> list[Tour]:
        tours = cluster_routes(network, *settings, context.remaining)
        return make_feasible(network, tours, context.remaining)

    def improved() -> list[Tour]:
        generator = np.random.default_rng(0)
        walk = Walk(network, tours, generator, Rules(), neighbours=1)
        vrph = Vrph(network, generator, context.remaining, p.vrph_moves, p.vrph_ejections)
        # First, or its gain would be credited to whichever split came first.
        walk.load(vrph(tours))
        split(walk, vrph, p.tour, p.splits, p.split_edges)
        return walk.best_tours()

    tours = context.shared(settings, clustered)
    if not (tours and p.splits):
        return tours
    return context.shared(tuple(getattr(p, part.name) for part in fields(Construction)), improved)
