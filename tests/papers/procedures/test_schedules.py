"""When a search stops, and when its diversifications fall due."""

import numpy as np
import pytest

import lrp
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.rerouting import Rerouting
from lrp.papers.procedures.improvement.schedules import (
    IterationCounter,
    Periodic,
    Sparsifier,
    Stagnation,
)
from lrp.solving.registry import find
from lrp.toolkit.context import Context
from lrp.toolkit.network import Tour, network_of

# Four customers on a line from the depot, and ever shorter ways to serve them.
LINE = lrp.Instance(
    [lrp.Depot(0, 0)], [lrp.Customer(x, 0, 1) for x in (1, 2, 3, 4)], [lrp.VehicleType()]
)
LONG = [Tour(0, 0, (3, 1, 4, 2))]
SHORTER = [Tour(0, 0, (1, 3, 2, 4))]
SHORTEST = [Tour(0, 0, (1, 2, 3, 4))]


@pytest.fixture
def walk():
    return Walk(network_of(LINE), LONG, np.random.default_rng(0), Rules())


@pytest.mark.parametrize(("budget", "expected"), [(None, [1, 2, 3]), (2, [1, 2]), (0, [])])
def test_the_runs_budget_replaces_the_methods_own(walk, budget, expected):
    assert list(IterationCounter(walk, Context(LINE, iterations=budget), 3)) == expected


@pytest.mark.parametrize(("factor", "expected"), [(0.6, [3, 6, 9]), (1, [4, 8]), (0, [])])
def test_a_period_is_a_multiple_of_the_customers_rounded_up(walk, factor, expected):
    timer = Periodic(walk, factor)
    assert [iteration for iteration in range(1, 11) if timer.due(iteration)] == expected


def test_a_new_low_puts_off_stagnation(walk):
    stagnation = Stagnation(walk, 1)
    assert not any(map(stagnation.due, (1, 2, 3)))
    walk.load(SHORTER)
    assert [iteration for iteration in range(4, 10) if stagnation.due(iteration)] == [4 + 4]


def test_the_graph_widens_from_the_best_solution_and_narrows_again(walk):
    values = {"sparsification": 1, "wide_sparsification": 9, "narrow_period": 1, "wide_period": 0.5}
    sparsifier = Sparsifier(walk, find("hgts").parameters("clrp", values))
    walk.sparsify(1)
    sparsifier.advance(3)
    walk.load(SHORTEST)  # a new best begins the narrow period again
    walk.load(LONG)
    factors = []
    for _ in range(8):
        sparsifier.advance()
        factors.append(walk.tally.sparsification)
    assert factors == [1, 1, 1, 1, 9, 9, 1, 1]
    assert walk.tours() == SHORTEST


def test_a_search_that_is_not_granular_keeps_the_complete_graph(walk):
    values = {"granular": False, "narrow_period": 1}
    Sparsifier(walk, find("hgts").parameters("clrp", values)).advance(4)
    assert walk.tally.sparsification == np.inf


@pytest.mark.parametrize(("visited", "expected"), [(SHORTEST, SHORTEST), (LONG, SHORTER)])
def test_an_excursion_ends_where_it_began_unless_it_finds_a_new_best(walk, visited, expected):
    walk.load(SHORTER)
    with walk.excursion():
        walk.load(visited)
        walk.load(LONG)
    assert walk.tours() == expected


@pytest.mark.parametrize(
    ("on_latest", "reset", "expected"),
    [
        (False, False, [SHORTEST, SHORTEST]),
        (False, True, [SHORTEST, SHORTER]),
        (True, False, [LONG, LONG]),
    ],
)
def test_where_each_periodic_vrph_starts(walk, on_latest, reset, expected):
    starts = []

    def vrph(tours):
        starts.append(tours)
        return tours

    p = find("hgts").parameters("clrp", {"vrph_period": 0.5, "vrph_on_latest": on_latest})
    rerouting = Rerouting(walk, vrph, p, reset=reset)
    for iteration, tours in enumerate((SHORTEST, LONG, SHORTER, LONG), 1):
        walk.load(tours)
        rerouting.advance(iteration)
    assert starts == expected
