"""A method that uses each building block."""

from lrp import blocks


def search(instance, parameters, context):
    assert blocks.likely_depots(instance, context, count=1)
    assert blocks.hybrid(instance, context, parameters=None).routes
    assert blocks.savings(instance, context).routes
    first = blocks.greedy(instance, context, depots=[0])
    work = blocks.WorkingSolution(instance, first, context, parameters=None)
    assert work.feasible and work.value == work.cost and list(work.depots) == [0]
    assert list(work.nearest(0, 1)) == [1]
    route, position = work.locate(0)
    assert work.routes[route].customers[position] == 0
    assert blocks.Exchange(0, 0, 1, 1, 0, 0, reverse=False).other_route == 1
    assert work.price(blocks.Reversal(route, 0, 2)) == 0
    work.apply(blocks.Reversal(route, 0, 2))
    work.remove([0])
    assert work.insert([0], strict=True)
    assert work.insert(blocks.remove_strings(work, strings=1, longest=2))
    blocks.descend(work, blocks.NEIGHBOURHOODS, strict=True)
    blocks.anneal(work, 1, 10, ["swap"])
    blocks.tabu_search(work, 2, ["insertion"], tenure=(1, 2))
    assert next(blocks.gsa_steps(work)) > 0
    blocks.ruin_and_recreate(work, 100, depots=[0], heat=1)
    work.load(work.solution())
    rules = blocks.Improving(), blocks.RecordToRecord(0.1), blocks.LateAcceptance(3)
    assert all(rule(1, 2) for rule in (*rules, blocks.Annealing(context.rng, 1, cooling=0.9)))
    assert list(context.columns["customers"]["toll"]) == [1, 2]
    assert context.cost(work.best()) == work.best_cost + 6
    context.facts["rounds"] = 1
    return work.best()
