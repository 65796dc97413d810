"""The kernels of lns take the same steps as plain Python as they do when compiled."""

from dataclasses import replace

import numpy as np
import pytest
from interpreted import without_compiling
from support import lns_job, lns_search, random_instance
from wild import wild_instance, with_further_features

import lrp

pytestmark = pytest.mark.slow
# Python makes few iterations in a second, so rare moves are frequent here, and ruins are small.
BUSY = {
    "tail_rate": 0.3,
    "depot_rate": 0.3,
    "vehicle_rate": 0.3,
    "new_route_rate": 0.2,
    "mean_removed": 3,
    "near_customers": 3,
}


def featured(kind, seed, *features):
    return with_further_features(random_instance(kind, seed, 10), seed, features)


def with_travel_times(instance):
    return replace(instance, durations=np.sqrt(40 * instance.distance_matrix()))


def plain(customers, depots, *fleet, fields=lambda _: {}, **depot):
    """Customers of demand 1 at random places. `fields` gives further ones for each number."""
    rng = np.random.default_rng(0)
    return lrp.Instance(
        [lrp.Depot(*rng.uniform(0, 50, 2), **depot) for _ in range(depots)],
        [lrp.Customer(*rng.uniform(0, 50, 2), 1, **fields(i)) for i in range(customers)],
        fleet,
    )


INSTANCES = {
    "without windows": [
        random_instance("clrp", 1, 10),
        *(wild_instance(seed, 10) for seed in (10, 13, 17)),
        with_travel_times(random_instance("mdvrp", 1, 10)),
        *(featured("lrph", seed, "kinds", "optional", "handling", "limit") for seed in (3, 22)),
    ],
    "windows": [
        featured("clrp", 3, "windows", "optional"),
        featured("everything", 22, "windows", "kinds", "vehicles", "depots", "wages"),
    ],
    "trips": [
        featured("clrp", 3, "windows", "releases", "trips", "pickups"),
        *(with_further_features(wild_instance(seed, 10), seed) for seed in (13, 45)),
    ],
    "extremes": [
        plain(1, 2, lrp.VehicleType()),
        plain(75, 2, lrp.VehicleType()),  # a route so long that not all its edges are tried
        plain(12, 12, lrp.VehicleType(1), opening_cost=5, max_routes=1),  # no depot is to spare
        plain(12, 12, lrp.VehicleType(1), opening_cost=1, max_routes=2),
        plain(8, 2, *[lrp.VehicleType(4)] * 2, fields=lambda i: {"allowed_vehicles": [i % 2]}),
    ],
}


def contents(found):
    """All that an annealing returns, in one list."""
    arrays = (*found.plan, found.penalties, found.entries, found.stops)
    columns = (array[name] for array in arrays for name in array.dtype.names or [...])
    return [found.least_penalty, *(value for column in columns for value in column.tolist())]


def anneal_and_change_depots(instance):
    """An annealing that chooses its depots, and a short one that must do without one of them."""
    search = lns_search(instance, 1, **BUSY)
    job = lns_job(search, iterations=60, rents=search.network.depots["opening_cost"])
    first = search.annealer.run(job, lambda: False)
    others = job.depots - {first.plan.routes["depot"][0]}
    job = lns_job(search, iterations=10, plan=first.plan, depots=others, new_depots={max(others)})
    second = search.annealer.run(job, lambda: False)
    return contents(first), second and contents(second)


@pytest.mark.parametrize("group", INSTANCES)
def test_annealings_give_the_same_routes_penalties_and_pool(group):
    cases = [(instance,) for instance in INSTANCES[group]]
    compiled = [anneal_and_change_depots(*case) for case in cases]
    assert without_compiling(anneal_and_change_depots, cases) == compiled


def anneal_softly(instance):
    search = lns_search(instance, 1, **BUSY)
    return contents(search.annealer.run(lns_job(search, iterations=60, soft=True), lambda: False))


def test_soft_annealings_agree():
    cases = [(random_instance(kind, 3, 10),) for kind in ("hfvrp", "everything")]
    for case, interpreted in zip(cases, without_compiling(anneal_softly, cases), strict=True):
        assert interpreted == anneal_softly(*case)


def survey(instance):
    sets = lns_search(instance, 1).estimator.survey(1, steps=100)
    return sets.open.tolist(), sets.transport.tolist()


def test_a_survey_visits_the_same_sets_of_depots_at_the_same_estimates():
    def near(customer):
        return {"allowed_depots": [customer % 5, (customer + 1) % 5]}

    van = lrp.VehicleType(4)
    cases = [
        (plain(15, 5, van, opening_cost=40, capacity=6, fields=near),),
        (plain(15, 5, van, opening_cost=40, capacity=4, fields=lambda i: {"skip_cost": 3 * i}),),
        (replace(random_instance("clrp", 1, 15), min_depots=3),),
    ]
    assert without_compiling(survey, cases) == [survey(*case) for case in cases]
