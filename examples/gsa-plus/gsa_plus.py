"""GSA with a sixth neighbourhood: two near routes exchange strings of up to a few customers."""

from lrp import blocks


def search(instance, p, context):
    if not (start := blocks.hybrid(instance, context, p)).routes:
        return None
    work = blocks.WorkingSolution(instance, start, context, p)
    for temperature in blocks.gsa_steps(work):
        accept = blocks.Annealing(context.rng, temperature)
        for _ in range(p.cross_moves):
            if (move := cross_exchange(work, p.longest, context.rng)) and accept(
                work.price(move), 0
            ):
                work.apply(move)
    return work.best()


def cross_exchange(work, longest, rng):
    """A move that puts a string behind a customer, beginning with a near one of another route."""
    customer = rng.integers(len(work.instance.customers))
    if not (near := work.nearest(customer, 10)):
        return None
    route, position = work.locate(customer)
    other, start = work.locate(near[rng.integers(len(near))])
    if other == route:
        return None
    stop = min(position + 1 + rng.integers(longest + 1), len(work.routes[route].customers))
    other_stop = min(start + 1 + rng.integers(longest), len(work.routes[other].customers))
    return blocks.Exchange(route, position + 1, stop, other, start, other_stop)
