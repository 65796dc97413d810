"""The kernel of lns keeps running totals; the verifier must agree with them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import KINDS, lns_arrays, lns_job, lns_search, lns_solution, random_instance, subsets
from wild import wild_instance, with_further_features

import lrp
from lrp.lns.kernel.pool import RELOAD
from lrp.lns.plans.priced import open_depots, priced, residual_beside
from lrp.lns.plans.routes import NO_ROUTES, joined, part_of

SEEDS = st.integers(0, 10**6)
# The violations that are not one route's fault.
SHARED = {"missing visit", "depot capacity", "route limit", "fleet size", "limit on depots"}
BUSY = {"tail_rate": 0.3, "depot_rate": 0.3, "vehicle_rate": 0.3, "new_route_rate": 0.3}
# For each further kernel, a kind of instance and the features that lead to it.
FURTHER = {
    "extras": ("lrph", ["kinds", "optional", "handling", "limit"]),
    "windows": ("clrp", ["windows", "hours", "shifts", "wages", "optional"]),
    "trips": ("clrp", ["windows", "releases", "trips", "pickups"]),
    "business": ("everything", ["windows", "kinds", "vehicles", "depots", "handling", "wages"]),
}
ALL_KINDS = [*KINDS, "wild", *FURTHER, "wilder"]


def instance_of(kind, seed, customers):
    if kind in FURTHER:
        base, features = FURTHER[kind]
        return with_further_features(random_instance(base, seed, customers), seed, features)
    if kind in KINDS:
        return random_instance(kind, seed, customers)
    instance = wild_instance(seed, 1 + customers)
    return instance if kind == "wild" else with_further_features(instance, seed)


def current_routes(s):
    routes = []
    for number in s.slots[: s.counters[0].active]:
        home, stops = len(s.places) + number, []
        node = home
        while (following := s.nodes[node].next) != home:
            assert s.nodes[following].prev == node and s.nodes[following].route == number
            stops.append(node := int(following))
        reloads = np.flatnonzero(s.nodes["reloads"][stops])
        customers = [stop - len(s.depots) for stop in stops]
        routes.append(
            lrp.Route(s.routes[number].depot, s.routes[number].vehicle, customers, reloads)
        )
    return routes


def verdict_of(instance, *routes):
    return lrp.verify(instance, lrp.Solution(routes))


def own_cost(instance, search, route):
    """The route's cost with its depot's handling, in the search's units."""
    [trip] = verdict_of(instance, route).trips
    handling = instance.depots[route.depot].handling_cost * trip.load
    return (trip.cost + handling) * search.network.scale


def breaks_a_limit(instance, route):
    return bool({violation.kind for violation in verdict_of(instance, route).violations} - SHARED)


@pytest.mark.parametrize("kind", ALL_KINDS)
@given(
    seed=SEEDS,
    customers=st.integers(1, 25),
    heat=st.sampled_from([0.01, 1.0, 100.0]),
    chunks=st.sampled_from([5, 99]),
    choosing=st.booleans(),
)
def test_totals_survive_moves_and_undoing(kind, seed, customers, heat, chunks, choosing):
    instance = instance_of(kind, seed, customers)
    search, asked = lns_search(instance, seed, **BUSY), iter(range(100))
    rents = search.network.depots["opening_cost"] * choosing
    job = lns_job(search, iterations=600, hot=10 * heat, cold=heat, rents=rents, soft=seed % 2 == 0)
    found = search.annealer.run(job, lambda: next(asked) >= chunks)
    counters, routes = search.annealer.state.counters[0], current_routes(search.annealer.state)
    verdict, broken = verdict_of(instance, *routes), [breaks_a_limit(instance, r) for r in routes]
    assert counters.infeasible == sum(broken)
    overfull = {
        v.message.split(" exceeds")[0] for v in verdict.violations if v.kind == "depot capacity"
    }
    assert counters.overfull == len(overfull)
    assert not {v.kind for v in verdict.violations} & {"missing visit", "route limit", "fleet size"}
    # The search has a length of its own for a missing road, and a time for a late route.
    wages = "costs per hour" in instance.features
    if all(trip.is_drivable for trip in verdict.trips) and not (wages and any(broken)):
        cost = sum(own_cost(instance, search, route) for route in routes)
        cost += (
            verdict.skip_cost * search.network.scale + rents[list({r.depot for r in routes})].sum()
        )
        assert counters.cost == pytest.approx(cost, abs=1e-6 * search.problem.dearest)

    outcome = priced(search.problem, found.plan, found.penalties)
    best = lrp.verify(instance, lns_solution(search, found.plan))
    assert best.feasible == outcome.feasible
    assert not best.feasible or best.cost == pytest.approx(outcome.cost / search.network.scale)
    for entry in found.entries[:20]:
        stops = found.stops[entry.start :][: entry["size"]].astype(int)
        customers, reloads = stops % RELOAD - len(instance.depots), np.flatnonzero(stops >= RELOAD)
        route = lrp.Route(entry.depot, entry.vehicle, customers, reloads)
        assert not breaks_a_limit(instance, route)
        assert entry.cost == pytest.approx(own_cost(instance, search, route), abs=1e-6)


@pytest.mark.parametrize(("steps", "factor"), [(6, 1.3), (24, 1.0)])
@given(seed=SEEDS)
def test_a_premium_on_skip_costs_fades_and_the_totals_follow_it(steps, factor, seed):
    instance = with_further_features(random_instance("clrp", seed, 20), seed, ["optional"])
    search, asked = lns_search(instance, seed), iter(range(100))
    job = lns_job(search, iterations=600, skip_premium=0.8)
    found = search.annealer.run(job, lambda: next(asked) >= steps)

    def raised_cost(routes):
        skipping = factor * verdict_of(instance, *routes).skip_cost * search.network.scale
        return skipping + sum(own_cost(instance, search, route) for route in routes)

    state, best = search.annealer.state, lns_solution(search, found.plan)
    assert state.counters[0].cost == pytest.approx(raised_cost(current_routes(state)))
    if (verdict := lrp.verify(instance, best)).feasible:
        assert state.counters[0].best_cost == pytest.approx(raised_cost(best.routes))
        outcome = priced(search.problem, found.plan, found.penalties)
        assert outcome.cost == pytest.approx(verdict.cost * search.network.scale)


@pytest.mark.parametrize("kind", [*KINDS, "wilder"])
@given(seed=SEEDS)
def test_a_region_keeps_its_customers_and_the_limits_that_it_shares(kind, seed):
    instance = instance_of(kind, seed, 25)
    search = lns_search(instance, seed, **BUSY)
    whole = search.annealer.run(lns_job(search, iterations=500), lambda: False)
    mask, problem = np.arange(len(whole.plan.routes)) % 2 == 0, search.problem
    part, rest = part_of(whole.plan, mask), part_of(whole.plan, ~mask)
    before = priced(problem, whole.plan, whole.penalties)
    region = {"plan": part, "customers": np.sort(part.stops), "depots": before.depots}
    limits = {"residual": residual_beside(problem, rest), "open_anyway": open_depots(problem, rest)}
    found = search.annealer.run(lns_job(search, **region, **limits, iterations=300), lambda: False)
    assert sorted(found.plan.stops) == sorted(part.stops)
    after = priced(problem, joined(rest, found.plan), found.penalties)
    assert after.feasible == lrp.verify(instance, lns_solution(search, after.plan)).feasible
    # Loading offers the skipped customers again, so with those the start is not the given one.
    if before.feasible and not part.routes["skipped"].any():
        assert after.feasible and after.cost <= before.cost * (1 + 1e-9)


def insertions(route, customer):
    """Every way to put the customer into the route. The reloads at other edges stay."""
    for at in range(len(route.customers) + 1):
        customers = [*route.customers[:at], customer, *route.customers[at:]]
        kept = [place + (place > at) for place in route.reloads if place != at]
        for new in subsets([place for place in (at, at + 1) if 0 < place < len(customers)]):
            yield replace(route, customers=customers, reloads=sorted([*kept, *new]))


@pytest.mark.parametrize("kind", ["clrp", "windows", "trips", "business"])
@given(seed=SEEDS)
def test_a_missing_customer_goes_where_it_is_cheapest(kind, seed):
    instance = instance_of(kind, seed, 6)
    customers = [
        replace(each, skip_cost=None, allowed_vehicles=None) for each in instance.customers
    ]
    depots = [replace(each, opening_cost=0) for each in instance.depots]
    instance = lrp.Instance(depots, customers, instance.vehicle_types[:1])
    try:
        routes = lrp.solve(replace(instance, customers=customers[:5]), iterations=300).routes
    except lrp.InputError:
        return
    options = [[*routes, lrp.Route(depot, 0, [5])] for depot in range(3)]
    for host in routes:
        options += [[r for r in routes if r is not host] + [new] for new in insertions(host, 5)]
    least = min(verdict_of(instance, *option).cost for option in options)
    search = lns_search(instance, seed)
    found = search.complete(lns_arrays(search, routes), frozenset(range(3)))
    assert least == math.inf or found.cost == pytest.approx(least)


@given(seed=SEEDS)
def test_routes_follow_a_change_of_depots(seed):
    search = lns_search(random_instance("clrp", seed, 20), seed)
    run = search.annealer.run
    first = run(lns_job(search, plan=NO_ROUTES, depots={0, 1}, iterations=200), lambda: False)
    second = run(lns_job(search, plan=first.plan, depots={1, 2}, new_depots={2}), lambda: False)
    assert 2 in set(second.plan.routes["depot"]) <= {1, 2}
    assert sorted(second.plan.stops) == list(range(3, 23))


def test_a_long_route_is_searched_through_its_neighbours():
    angles = np.random.default_rng(1).permutation(
        np.linspace(0, 2 * np.pi, 100, endpoint=False)[1:]
    )
    ring = [lrp.Customer(100 * np.cos(a), 100 * np.sin(a)) for a in angles]
    instance = lrp.Instance([lrp.Depot(100, 0)], ring, [lrp.VehicleType()])
    assert lrp.solve(instance, iterations=20_000).cost == pytest.approx(
        100 * 200 * np.sin(np.pi / 100)
    )
