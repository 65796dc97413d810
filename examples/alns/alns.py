"""An adaptive large neighbourhood search (Ropke and Pisinger 2006) that also chooses depots."""

import math

import numpy as np

from lrp import blocks

SUPPORTS = blocks.SUPPORTS
REMOVALS = [
    blocks.remove_random,
    blocks.remove_worst,
    blocks.remove_related,
    lambda work, count: blocks.remove_strings(work, 1 + count // 5, 10),
]


def start_a_route(work, customers):
    """Give one customer a new route, which cheapest insertion would seldom pay for."""
    started = work.insert(customers[:1], route=len(work.routes))
    return work.insert(customers[1:] if started else customers, strict=False)


INSERTIONS = [
    start_a_route,
    lambda work, customers: work.insert(customers, strict=False),
    lambda work, customers: work.insert_by_regret(customers, 2, strict=False),
    lambda work, customers: work.insert_by_regret(customers, 3, strict=False),
]


class Wheel:
    """Draws operators by their weights, which follow the scores that they earn."""

    def __init__(self, operators, rng):
        self.operators, self.rng = operators, rng
        self.weights = np.ones(len(operators))
        self.scores, self.uses = np.zeros((2, len(operators)))

    def draw(self):
        marks = self.weights.cumsum()
        self.last = marks.searchsorted(self.rng.random() * marks[-1])
        self.uses[self.last] += 1
        return self.operators[self.last]

    def adapt(self, reaction):
        earned = (self.scores + 1) / (self.uses + 1)
        self.weights += reaction * (earned - self.weights)
        self.scores[:] = self.uses[:] = 0


def search(instance, p, context):
    """Race the likely sets of depots by successive halving, and give the winner the rest."""
    sets = blocks.likely_depots(instance, context, p.depot_sets)
    starts = [blocks.greedy(instance, context, depots) for depots in sets]
    starts = [start for start in starts if start.routes or context.cost(start) < math.inf]
    field = [blocks.WorkingSolution(instance, start, context) for start in starts]
    wheels = Wheel(REMOVALS, context.rng), Wheel(INSERTIONS, context.rng)
    heats = math.ceil(math.log2(len(field) or 1))
    for _ in range(heats):
        for work in field:
            anneal(work, p.race_share / heats / len(field), wheels, p)
        field.sort(key=lambda work: (work.best_cost, work.value))
        field = field[: math.ceil(len(field) / 2)]
    if not field:
        return None
    anneal(field[0], 1 - p.race_share if heats else 1, wheels, p)
    return field[0].best()


def anneal(work, share, wheels, p):
    """Spend this share of the budget on one solution, from the hot temperature to the cold."""
    context, rng = work.context, work.context.rng
    removals, insertions = wheels
    began, rounds = context.elapsed(), 0
    size = len(work.instance.customers)
    unit, most = abs(work.cost) / size, min(p.most_removed, 1 + size // 2)
    accept = blocks.Annealing(rng, 0)
    while (
        share
        and (progress := spent(context, began, rounds, p) / share) < 1
        and not context.expired()
    ):
        accept.temperature = unit * p.hot * (p.cold / p.hot) ** progress
        work.mark()
        value, best = work.value, work.best_cost
        removed = removals.draw()(work, rng.integers(min(p.fewest_removed, most), most + 1))
        if insertions.draw()(work, removed):
            blocks.descend(work, strict=False)
        if work.removed or not accept(work.value, value):
            work.undo()
        elif work.value != value:
            score = p.score_better if work.value < value else p.score_accepted
            for wheel in wheels:
                wheel.scores[wheel.last] += p.score_best if work.best_cost < best else score
        if progress < p.repair_from:
            work.adapt_penalties(share=0.1 * (1 - progress))
        else:
            work.adapt_penalties(share=0, step=0.2)
        rounds += 1
        if rounds % p.segment == 0:
            for wheel in wheels:
                wheel.adapt(p.reaction)


def spent(context, began, rounds, p):
    """The share of the run's budget that so many rounds have taken since they `began`."""
    if context.time_limit and not context.iterations:
        return (context.elapsed() - began) / context.time_limit
    return rounds / (context.iterations or p.rounds)
