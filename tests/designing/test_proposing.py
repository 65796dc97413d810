"""Which networks the routes so far send into the final."""

from types import SimpleNamespace

from lrp.designing.estimates.screening import Merit
from lrp.designing.racing.proposing import Standings, challengers, outsiders


def network(name):
    return frozenset(map(int, name))


def proposed(propose, estimates, finalists, losses):
    merits = {network(name): Merit(0, cost) for name, cost in estimates.items()}
    screening = SimpleNamespace(ranked=sorted(merits, key=merits.get), merit=merits.get)
    finalists = list(map(network, finalists))
    losses = dict.fromkeys(finalists, 0) | {network(name): x for name, x in losses.items()}
    found = propose(screening, Standings(finalists[0], finalists, losses, sizes=[1, 2]))
    return ["".join(map(str, sorted(own))) for own in found]


def test_a_challenger_must_seem_better_than_the_best_of_its_size():
    estimates = {"1": 100, "2": 110, "12": 120, "13": 119, "23": 121}
    assert proposed(challengers, estimates, ["1", "12"], {}) == ["13"]
    assert proposed(challengers, estimates, ["1", "13"], {}) == []


def test_each_size_gets_an_untried_outsider_and_a_beaten_one_that_serves_every_day():
    estimates = {"1": 90, "2": 99, "12": 100, "13": 100.2, "14": 100.4, "23": 101, "24": 101.5}
    beaten = {"13": 4, "14": 0}
    assert proposed(outsiders, estimates, ["1", "12"], beaten) == ["23", "14"]
