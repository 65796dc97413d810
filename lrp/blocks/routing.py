"""A state of the kernel of `lns`, as the blocks use it: loaded once, and then edited and copied."""

from collections.abc import Sequence

import numpy as np

from lrp.blocks.foundations import packed
from lrp.blocks.kernel.totals import export_present
from lrp.lns.annealing.job import AnnealingJob
from lrp.lns.kernel.state import skipped_slot_of
from lrp.lns.plans.priced import residual_beside
from lrp.lns.plans.routes import NO_ROUTES, RouteArrays, blank_routes
from lrp.lns.search import Search
from lrp.model.solution import Route

Snapshot = list[np.ndarray]


class Routing:
    """Routes in the kernel's arrays. Every depot that has a route costs its rent."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._annealer = search.annealer.twin()
        self.state = s = self._annealer.state
        self.reference = self._annealer.reference
        # A variant's function is called for every position.
        self.settings = self._annealer.settings._replace(priced_positions=len(s.places))
        self.places = np.argsort(search.problem.order)[len(s.depots) :]  # of each customer
        self.customers = search.problem.order - len(s.depots)  # of each place
        self.settled = np.zeros((len(s.places), 2), np.uint32)  # see `Descent`
        self.listed = np.zeros((2, len(s.places) + 2), np.uint32)
        self.loads = np.zeros(self.listed.shape)
        self.last_descent = np.zeros(2, int)  # its neighbourhoods, and whether it was strict
        changing = [s.nodes, s.routes, s.marks, s.slots, s.depots, s.fleet, s.counters]
        changing += [self.settled, self.last_descent]
        self._bytes = [array.reshape(-1).view(np.uint8) for array in changing]
        self._buffer = blank_routes(len(self.places), len(self.places))
        self._slots = np.zeros(len(self.places), int)
        s.penalties[:] = search.annealer.penalties.first
        self.load([])

    def load(self, routes: Sequence[Route]) -> None:
        """Take these routes, and skip all other customers. The penalties stay.

        The depots that they use are allowed, and so are those that cost nothing.
        """
        search, s = self._search, self.state
        plan = packed(search, routes)
        rents = search.network.depots["opening_cost"].copy()
        job = AnnealingJob(
            plan=plan,
            customers=plan.stops,
            residual=residual_beside(search.problem, NO_ROUTES),
            depots=frozenset([*np.flatnonzero(rents == 0), *plan.routes["depot"]]),
            penalties=s.penalties.copy(),
            seed=0,
            rents=rents,
        )
        self._annealer.load(job)
        s.nodes["route"][np.setdiff1d(self.places, plan.stops)] = skipped_slot_of(s)
        s.slopes[:] = 0
        self.settled[:] = 0

    def allow_used_depots(self) -> None:
        """Allow just the depots that have a route, and those that cost nothing."""
        depots = self.state.depots
        depots["allowed"] = (depots["routes"] > 0) | (depots["rent"] == 0)

    def snapshot(self) -> Snapshot:
        """A copy of the routes and of all that goes with them, but for the penalties."""
        return [array.copy() for array in self._bytes]

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot."""
        for array, saved in zip(self._bytes, snapshot):
            array[:] = saved
        if self.state.directed:
            self.state.marks["summarised"] = 0

    def export(self) -> tuple[RouteArrays, np.ndarray]:
        """The present routes, without their costs, and the slot of each."""
        plan = self._buffer
        routes, stops = export_present(self.reference, plan, self._slots)
        own = RouteArrays(
            plan.stops[:stops].copy(), plan.routes[:routes].copy(), plan.reloads[:stops].copy()
        )
        return own, self._slots[:routes].copy()
