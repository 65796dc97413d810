"""The kernel of the published methods, against the verifier and against plain enumeration."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba import njit
from support import KINDS, random_instance

import lrp
from lrp.papers.granular import graph, moves, scan
from lrp.papers.granular.neighbourhoods import ALL, FIVE, INSERTION, NAMES, SWAP, propose
from lrp.papers.granular.state import Rules
from lrp.papers.granular.walk import Walk
from lrp.toolkit.network import Tour, network_of, solution_of

SEEDS = st.integers(0, 10**6)
SOFT = ("vehicle capacity", "duration limit", "depot capacity")
FACTOR = 3.0


@njit(_nrt=False)
def priced(s, kind, variant, tail, head):
    move = propose(s, kind, kind, variant, tail, head)
    return move, moves.price(s, move) if move.left1 >= 0 else moves.Change(0.0, 0.0, 0.0, 0.0)


def random_walk(kind, seed, customers=8, **rules):
    instance, rng = random_instance(kind, seed, customers), np.random.default_rng(seed)
    m = len(instance.depots)
    groups = np.split(
        rng.permutation(customers) + m, np.sort(rng.choice(range(1, customers), 2, replace=False))
    )
    types = [len(instance.vehicle_types) - 1, 0, 0]
    tours = [Tour(int(rng.integers(m)), v, tuple(g.tolist())) for g, v in zip(groups, types)]
    fixed = dict.fromkeys(("penalty_min", "time_penalty_min", "penalty_max"), FACTOR)
    rules = Rules(**{"all_edges": False, **fixed, **rules})
    walk = Walk(network_of(instance), tours, rng, rules, range(m))
    walk.set_penalties(FACTOR, FACTOR)
    return instance, walk


def verified(instance, walk, tours=None):
    """The cost, and the three excesses."""
    verdict = lrp.verify(
        instance, solution_of(walk.network, walk.tours() if tours is None else tours)
    )
    assert {v.kind for v in verdict.violations} <= set(SOFT)
    excess = [sum(v.amount for v in verdict.violations if v.kind == kind) for kind in SOFT]
    return np.array([verdict.opening_cost + verdict.vehicle_cost + verdict.travel_cost, *excess])


def edges(tours):
    return Counter(
        frozenset(e) for t in tours for e in itertools.pairwise((t.depot, *t.stops, t.depot))
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", NAMES)
@given(seed=SEEDS)
def test_the_predicted_change_is_the_verifiers(kind, name, seed):
    instance, walk = random_walk(kind, seed)
    rng, made, before = np.random.default_rng(seed), 0, verified(instance, walk)
    for _ in range(400):
        graph.list_arcs(walk.state, walk.rules)
        tail, head = walk.state.arcs[rng.integers(walk.tally.arcs)].tolist()
        variant = int(rng.integers(2 if NAMES[name] <= SWAP else 4))
        move, change = priced(walk.state, NAMES[name], variant, tail, head)
        if move.left1 >= 0:
            moves.apply(walk.state, move)
            after, made = verified(instance, walk), made + 1
            assert after - before == pytest.approx(np.array(change), abs=1e-6)
            assert walk.cost == pytest.approx(after[0])
            before = after
            if made == 6:
                break
    assert made


def insertions(tours, depots):
    for (a, one), (b, two) in itertools.product(
        enumerate(tours), enumerate([*tours, *(Tour(d, 0, ()) for d in depots)])
    ):
        for stop in one.stops:
            rest = tuple(s for s in one.stops if s != stop)
            target = rest if a == b else two.stops
            for gap in range(len(target) + 1):
                changed = {
                    a: one._replace(stops=rest),
                    b: two._replace(stops=(*target[:gap], stop, *target[gap:])),
                }
                yield list((dict(enumerate(tours)) | changed).values())


@given(seed=SEEDS)
def test_descent_takes_the_best_of_all_insertions(seed):
    instance, walk = random_walk("clrp", seed, customers=6)
    weights = [1, FACTOR, FACTOR, FACTOR]
    values = [
        verified(instance, walk, tours) @ weights for tours in insertions(walk.tours(), range(3))
    ]
    walk.descent_step(INSERTION)
    assert walk.value == pytest.approx(min(values))


@given(seed=SEEDS)
def test_the_sparse_graph_holds_the_short_and_the_elite_edges(seed):
    _, walk = random_walk("clrp", seed, all_edges=True)
    walk.sparsify(0.8)
    walk.admit_edges()
    graph.list_arcs(walk.state, walk.rules)
    pairs = itertools.permutations(range(3, 11), 2)
    limit, driven = 0.8 * walk.tally.length / (8 + 3), edges(walk.tours())
    expected = [p for p in pairs if walk.network.distance[p] <= limit or frozenset(p) in driven]
    assert sorted(walk.state.arcs[: walk.tally.short_arcs].tolist()) == expected


@given(seed=SEEDS)
def test_a_step_adds_only_granular_edges_and_none_that_is_tabu(seed):
    _, walk = random_walk("clrp", seed, 12, all_edges=True, tenure_min=4, tenure_max=4)
    walk.sparsify(1.0)
    dropped = []
    for _ in range(25):
        before, limit, elite = edges(walk.tours()), walk.tally.mean_edge, walk.state.elite.copy()
        record = walk.tabu_step(ALL)
        after = edges(walk.tours())
        for edge in after.keys() - before.keys():
            a, b = sorted(edge)
            assert a < 3 or walk.network.distance[a, b] <= limit or b in elite[a] or a in elite[b]
            assert record or all(edge not in gone for gone in dropped[-4:])
        dropped.append(before.keys() - after.keys())


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS, all_edges=st.booleans(), idle_moves=st.booleans(), in_turn=st.booleans())
def test_the_memos_change_no_step(kind, seed, all_edges, idle_moves, in_turn):
    rules = {"all_edges": all_edges, "idle_moves": idle_moves, "detour_penalty": 0.02}
    rules |= {"frequency_penalty": 0.3 * (seed % 2)}
    rules |= {"penalty_min": 0.1, "time_penalty_min": 0.1, "penalty_max": 99.0, "penalty_period": 2}
    rules |= {"penalty_increase": 2.0, "penalty_decrease": 0.3, "tenure_min": 2, "tenure_max": 5}
    (_, walk), (_, forgetful) = (random_walk(kind, seed, 24, **rules) for _ in range(2))
    for step in range(80):
        forgetful.state.memos["written"] = 0
        for each in (walk, forgetful):
            each.tabu_step(FIVE[step % 5] if in_turn else ALL)
        if walk.tours() != forgetful.tours():  # only a tie may be broken another way
            assert walk.value == pytest.approx(forgetful.value)
            break
    assert walk.tally.evaluations <= forgetful.tally.evaluations


@given(seed=SEEDS)
def test_an_added_edge_stays_for_its_tenure(seed):
    _, walk = random_walk("clrp", seed, 12, tabu_added=True, tenure_min=3, tenure_max=3)
    added = []
    for _ in range(25):
        before, record = edges(walk.tours()), walk.tabu_step(ALL)
        after = edges(walk.tours())
        assert record or not any(new & (before.keys() - after.keys()) for new in added[-3:])
        added.append(after.keys() - before.keys())


@given(seed=SEEDS)
def test_without_idle_moves_a_step_within_one_route_gains(seed):
    _, walk = random_walk("clrp", seed, 12, idle_moves=False, tenure_min=3, tenure_max=3)
    for _ in range(25):
        before, cost = set(walk.tours()), walk.cost
        walk.tabu_step(ALL)
        gone, new = before - set(walk.tours()), set(walk.tours()) - before
        if len(gone) == len(new) == 1 and gone.pop()[:2] == new.pop()[:2]:
            assert walk.cost < cost


def test_a_tabu_move_is_made_if_it_gives_a_new_best():
    instance = lrp.Instance(
        [lrp.Depot(0, 0)], [lrp.Customer(*p) for p in ((0, 1), (1, 1), (1, 0))], [lrp.VehicleType()]
    )
    walk = Walk(
        network_of(instance),
        [Tour(0, 0, (2, 1, 3))],
        np.random.default_rng(0),
        Rules(all_edges=False),
    )
    walk.state.tabu[:] = 99
    assert walk.tabu_step(ALL) and walk.cost == 4
    walk.state.tabu[:] = 99
    assert scan.best_move(walk.state, walk.rules, ALL, 0, walk.tally.arcs, math.inf).left1 < 0


@pytest.mark.parametrize(("capacity", "factors"), [(1, [2, 4, 5]), (9, [0.5, 0.25, 0.2])])
def test_penalties_follow_feasibility_within_their_bounds(capacity, factors):
    instance = lrp.Instance([lrp.Depot(0, 0)], [lrp.Customer(1, 1, 3)], [lrp.VehicleType(capacity)])
    rules = Rules(
        penalty_min=0.2,
        penalty_max=5.0,
        penalty_increase=2.0,
        penalty_decrease=0.5,
        penalty_period=10,
    )
    walk = Walk(network_of(instance), [Tour(0, 0, (1,))], np.random.default_rng(0), rules)
    walk.set_penalties(1, 1)
    for factor in factors:
        walk.anneal(ALL, 1.0, 10)
        assert walk.penalties().route == factor


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
def test_annealing_and_ejection_keep_true_totals_and_a_feasible_best(kind, seed):
    instance, walk = random_walk(kind, seed)
    walk.set_penalties(50, 50)
    walk.rules = walk.rules._replace(penalty_min=50.0, time_penalty_min=50.0, penalty_max=50.0)
    walk.anneal(ALL, 5.0, 2000)
    assert walk.value == pytest.approx(verified(instance, walk) @ [1, 50, 50, 50], abs=1e-4)
    if walk.best_tours():
        walk.eject(4, 20)
        assert verified(instance, walk, walk.best_tours()) == pytest.approx(
            [walk.best_cost, 0, 0, 0]
        )
