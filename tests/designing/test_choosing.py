"""The sample of days, the two estimates, and the networks that they lead to."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from studies import frames_of, period_of, tables

import lrp
from lrp.designing.choice import Choice
from lrp.designing.estimates import screening
from lrp.designing.estimates.from_orders import OrdersEstimate
from lrp.designing.estimates.moving import Mover
from lrp.designing.needs import Needs
from lrp.designing.sampling import Sample

COAST_DAYS = range(14, 16)


def sampled(period, seed=1):
    needs = Needs(period, Choice.of(period.base).sites)
    return needs, Sample(period, needs, seed)


def with_a_season():
    """On two of thirty days, all orders come from a far coast. Those days are of the usual size."""
    frames = tables(3, days=30, sites=12, customers=30, ordering=4)
    del frames["days"], frames["depots"]["capacity"]
    coast = frames["customers"].assign(id=lambda t: "far " + t["id"], x=lambda t: t["x"] + 900)
    frames["customers"] = pd.concat([frames["customers"], coast])
    frames["depots"].loc[11, ["id", "x"]] = "Coast", 925
    away = frames["orders"]["date"].isin([f"day {day}" for day in COAST_DAYS])
    frames["orders"].loc[away, "customer"] = "far " + frames["orders"]["customer"]
    return frames


def test_a_sample_begins_with_the_peak_and_stands_for_the_whole_period():
    period = period_of(tables(9, days=100, sites=9, customers=30, ordering=8))
    needs, sample = sampled(period)
    assert sorted(sample.order) == list(range(100))
    assert sample.order[0] == needs.loads[:, 0].argmax()
    days, loads = sample.order[:24], needs.loads[:, 0]
    assert sample.stands_for(days).sum() == period.weights.sum()
    assert sample.stands_for(days) @ loads[days] == pytest.approx(period.weights @ loads, rel=0.04)
    assert sample.stands_for(sample.order).tolist() == period.weights[sample.order].tolist()


@pytest.mark.parametrize("seed", range(3))
def test_a_small_sample_has_the_season_with_its_true_weight(seed):
    _, sample = sampled(period_of(with_a_season()), seed)
    days = sample.order[: len(sample.peaks) + 3]
    assert sample.stands_for(days) @ np.isin(days, COAST_DAYS) == len(COAST_DAYS)


def test_the_error_of_a_sample_is_its_scatter_between_seeds():
    period = period_of(tables(4, days=120, sites=3, customers=30, ordering=5))
    needs, values = sampled(period)[0], np.random.default_rng(1).normal(5, 2, 120)
    misses, variances = [], []
    for sample in (Sample(period, needs, seed) for seed in range(40)):
        days = sample.order[:30]
        misses.append(sample.stands_for(days) @ values[days] - period.weights @ values)
        variances.append(sample.variance(days, values[days]))
    assert math.sqrt(np.mean(variances)) == pytest.approx(np.sqrt(np.mean(np.square(misses))), 0.35)
    assert sample.variance(sample.order, values[sample.order]) == 0


@pytest.mark.parametrize("limit", [{}, {"min_depots": 5, "max_depots": 6}])
def test_the_local_search_finds_the_networks_that_a_full_list_does(monkeypatch, limit):
    period = period_of(tables(10, days=9, sites=10, customers=40, ordering=20))
    base = replace(period.base, **limit).forcing({"d0": "closed", "d1": "open"})
    period, choice = replace(period, base=base), Choice.of(base)
    needs, sample = sampled(period)
    estimate = OrdersEstimate(period, sample, choice)

    def ranked():
        own = screening.Screening(base, needs, choice, estimate)
        own.search(estimate.starts(seed=1), seed=1)
        return own.ranked

    listed = ranked()
    monkeypatch.setattr(screening, "_MOST_LISTED", 0)
    searched = ranked()
    assert searched[:3] == listed[:3] and all(map(choice.allows, searched))
    assert not needs.doubtful_days(listed[0])


@pytest.mark.parametrize("size", [1, 8])
def test_a_search_with_no_work_to_spend_still_keeps_to_the_limits(monkeypatch, size):
    period = period_of(tables(10, days=2, sites=10))
    period = replace(period, base=replace(period.base, min_depots=4, max_depots=5))
    choice = Choice.of(period.base)
    needs, sample = sampled(period)
    estimate = OrdersEstimate(period, sample, choice)

    def searched():
        own = screening.Screening(period.base, needs, choice, estimate)
        own.search([frozenset(range(size))], seed=1)
        return own

    thorough = searched()
    monkeypatch.setattr(screening, "_WORK", 0)
    hasty = searched()
    assert {len(network) for network in hasty.ranked} == {4, 5}
    assert len(hasty.merits) < len(thorough.merits)


@given(seed=st.integers(0, 999), returns=st.booleans(), pickups=st.booleans(), trips=st.booleans())
def test_a_moved_route_costs_what_the_verifier_says_of_its_best_turn(seed, returns, pickups, trips):
    rng = np.random.default_rng(seed)
    instance = lrp.Instance(
        [lrp.Depot(handling_cost=cost) for cost in rng.random(3)],
        [lrp.Customer(demand=1, pickup=float(pickups)) for _ in range(4)],
        [lrp.VehicleType(9, 5, 2, speed=3, cost_per_hour=4, return_to_depot=returns, max_trips=2)],
        matrix=rng.uniform(1, 9, (7, 7)),
    )
    parts = [[0, 1], [2, 3]] if trips else [[0, 1, 2, 3]]

    def verdict(depot, turns):
        stops = [int(stop) for part, turn in zip(parts, turns) for stop in np.roll(part, turn)]
        route = lrp.Route(depot, 0, stops, reloads=[2] if trips else [])
        return lrp.verify(instance, lrp.Solution([route]))

    free = [range(1 if pickups else len(part)) for part in parts]
    free[-1] = free[-1] if returns else [0]
    expected = [min(verdict(d, turns).cost for turns in itertools.product(*free)) for d in range(3)]
    assert Mover(instance).costs(verdict(1, [0, 0]).trips[0]) == pytest.approx(expected)


def test_a_route_that_would_be_late_from_a_site_costs_more_there():
    depots = [lrp.Depot(0, 0), lrp.Depot(-1, 0), lrp.Depot(-30, 0)]
    instance = lrp.Instance(depots, [lrp.Customer(10, 0, window_end=12)], [lrp.VehicleType(9)])
    [route] = lrp.verify(instance, lrp.Solution([lrp.Route(0, 0, [0])])).trips
    assert Mover(instance).costs(route).tolist() == [20, 22, 2 * 80]


def test_the_site_of_a_short_season_is_found(made, store):
    assert "Coast" in lrp.design(with_a_season(), alternatives=0, depots=2, **store).best


def test_thin_days_get_the_best_network_of_each_size(made, store):
    """Each day has one order, so that its cost is the way to the nearest depot and back."""
    rng = np.random.default_rng(5)
    points, demands = rng.uniform(0, 300, (24, 2)), rng.choice([1, 90], 24)
    places = pd.DataFrame(
        {"id": [f"t{n}" for n in range(24)], "x": points[:, 0], "y": points[:, 1]}
    )
    frames = frames_of(vehicles="capacity;100") | {
        "customers": places,
        "depots": places.assign(opening_cost=35),
        "orders": pd.DataFrame({"date": places["id"], "customer": places["id"], "demand": demands}),
    }
    trips = 2 * np.linalg.norm(points[:, None] - points, axis=2)
    study = lrp.design(frames, depots=(1, 4), **store)
    for row in study.networks[study.networks["best_of_size"]].itertuples():
        networks = map(list, itertools.combinations(range(24), row.size))
        least = min(trips[network].min(axis=0).sum() for network in networks)
        assert row.cost == pytest.approx(least + 24 * 35 * row.size)
    assert study.networks["best_of_size"].sum() == 4
