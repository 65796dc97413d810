"""The searches of the published methods, on their sparse graph and with their penalties.

They run on the papers' own kernel, which knows only the classic features and the usual costs. A
working solution's routes pass to it before a search, and back afterwards.
"""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

import numpy as np

from lrp.blocks.descending import NEIGHBOURHOODS, kinds_of
from lrp.blocks.foundations import parameters_of, require_classic
from lrp.blocks.working import WorkingSolution
from lrp.model.errors import InputError
from lrp.papers import gsa
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.phase import start_walk
from lrp.toolkit.network import network_of, solution_of, tours_from

_CHUNK = 10_000  # random moves between two looks at the clock


class _Companion:
    """The walk that goes with one working solution."""

    def __init__(self, work: WorkingSolution) -> None:
        require_classic(work.instance, "the searches of the published methods")
        if work._search.problem.function:
            raise InputError("the searches of the published methods cannot use a variant's price")
        self.parameters = parameters_of("gsa", work.instance, work._parameters)
        network = network_of(work.instance)
        self._routes = work.routes  # that the walk has
        tours = tours_from(network, work.solution())
        self.walk = start_walk(network, tours, self.parameters, work.context)
        self._best_cost = self.walk.best_cost  # of the walk, when it was last handed over

    def take_from(self, work: WorkingSolution) -> Walk:
        """The walk, with the working solution's routes."""
        walk = self.walk
        allowed = np.isin(np.arange(len(walk.network.depots)), [*work.allowed_depots, *work.depots])
        if work.routes != self._routes or (walk.state.depots["allowed"] != allowed).any():
            walk.state.depots["allowed"] = allowed
            walk.load(tours_from(walk.network, work.solution()))
        return walk

    def give_to(self, work: WorkingSolution) -> None:
        """Hand over the walk's best routes if they are new, its present ones, and its penalties."""
        walk = self.walk
        allowed = work.allowed_depots
        if walk.best_cost < self._best_cost:
            self._best_cost = walk.best_cost
            work.load(walk.best_solution())
        factors = walk.penalties()
        penalties = work._routing.state.penalties
        penalties["load"], penalties["depot_load"], penalties["duration"] = factors
        work.load(solution_of(walk.network, walk.tours()))
        work.allowed_depots = allowed
        self._routes = work.routes


_companions: WeakKeyDictionary[WorkingSolution, _Companion] = WeakKeyDictionary()


def _companion_of(work: WorkingSolution) -> _Companion:
    work._require_all_inserted()
    if work not in _companions:
        _companions[work] = _Companion(work)
    return _companions[work]


def anneal(
    work: WorkingSolution,
    temperature: float,
    moves: int,
    neighbourhoods: Iterable[str] = NEIGHBOURHOODS,
) -> None:
    """Try so many random moves at one temperature, which is in units of cost."""
    kinds = kinds_of(neighbourhoods)
    companion = _companion_of(work)
    walk = companion.take_from(work)
    for done in range(0, moves, _CHUNK):
        if walk.anneal(kinds, float(temperature * walk.network.scale), min(_CHUNK, moves - done)):
            work.context.report(walk.best_solution)
        if work.context.expired():
            break
    companion.give_to(work)


def tabu_search(
    work: WorkingSolution,
    steps: int,
    neighbourhoods: Iterable[str] = NEIGHBOURHOODS,
    tenure: tuple[int, int] = (5, 10),
) -> None:
    """Make so many best allowed moves. Each is tabu for a number of steps within `tenure`."""
    kinds = kinds_of(neighbourhoods)
    least, most = map(int, tenure)
    if not 0 <= least <= most:
        raise InputError(f"tenure is {tenure}; give the fewest steps and the most")
    companion = _companion_of(work)
    walk = companion.take_from(work)
    usual = walk.rules
    walk.rules = usual._replace(tenure_min=least, tenure_max=most)
    walk.tally["stale"] = 1  # what it remembers of moves does not hold under other rules
    for _ in range(steps):
        if walk.tabu_step(kinds):
            work.context.report(walk.best_solution)
        if work.context.expired():
            break
    walk.rules = usual
    walk.tally["stale"] = 1
    walk.state.tabu[:] = 0
    companion.give_to(work)


def gsa_steps(work: WorkingSolution) -> Iterator[float]:
    """Run `gsa`, and yield the temperature after each stretch of its moves, in units of cost.

    The caller may change the solution in between. It has the parameters of the working solution.
    """
    companion = _companion_of(work)
    walk = companion.take_from(work)
    for temperature in gsa.stretches(walk, companion.parameters, work.context):
        companion.give_to(work)
        yield temperature / walk.network.scale
        _companion_of(work).take_from(work)
