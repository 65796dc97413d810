"""What the terminal says of a plan that breaks limits."""

import lrp
from lrp.cli.summary import obstacles


def test_an_obstacle_names_its_route_by_the_customers():
    customers = [lrp.Customer(3, 4, 6, id=name) for name in ("a", "b", "route 2", "d")]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(9)])
    plan = lrp.Solution([lrp.Route(0, 0, [3]), lrp.Route(0, 0, [0, 1])])
    assert [each.route for each in lrp.verify(instance, plan).violations] == [2, None]
    assert obstacles(instance, plan) == [
        "route 2 exceeds the vehicle capacity: 12 > 9 (through a, b)",
        "customer route 2 is not visited",
    ]
