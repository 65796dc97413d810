import lrp
from lrp.toolkit.context import Context


def test_the_last_of_a_burst_of_improvements_reaches_the_curve():
    customers = [lrp.Customer(x, 0, 1) for x in (1, 2, 3)]
    context = Context(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(3)]))
    for seconds, routes in ((0, [[0], [1], [2]]), (100, [[0, 1], [2]]), (0, [[0, 1, 2]])):
        context.charge(seconds)
        context.report(lrp.Solution([lrp.Route(0, 0, route) for route in routes]))
    assert not context.expired() and [cost for _, cost in context.curve] == [12, 10]
    context.charge(20)
    assert not context.expired() and [cost for _, cost in context.curve] == [12, 10, 6]
