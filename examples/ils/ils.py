"""An iterated local search: kick the solution, perhaps to other depots, and then descend."""

from lrp import blocks


def search(instance, p, context):
    size, rng = len(instance.customers), context.rng
    sets = blocks.likely_depots(instance, context, p.depot_sets)
    if not (start := blocks.greedy(instance, context, sets[0])).routes:
        return None
    work, accept = blocks.WorkingSolution(instance, start, context), blocks.RecordToRecord(p.slack)
    current, value = work.solution(), float("inf")

    rounds = context.iterations or (10**9 if context.time_limit else p.rounds)
    for number in range(rounds):
        if context.expired():
            break
        depots = None  # the present ones
        if number < len(sets):
            depots = sets[number]
        elif rng.random() < p.depot_rate:
            depots = sets[int(len(sets) * rng.random() ** 2)]
        blocks.ruin_and_recreate(work, p.kick * size, depots, heat=rng.uniform(0.2, 1))
        blocks.descend(work)
        if work.feasible and accept(work.cost, value):
            current, value = work.solution(), work.cost
        else:
            work.load(current)
    return work.best()
