"""What the terminal says of a plan."""

import lrp
from lrp.cli.summary import obstacles, plan_summary


def test_an_obstacle_names_its_route_by_the_customers():
    customers = [lrp.Customer(3, 4, 6, id=name) for name in ("a", "b", "route 2", "d")]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(9)])
    plan = lrp.Solution([lrp.Route(0, 0, [3]), lrp.Route(0, 0, [0, 1])])
    assert [each.route for each in lrp.verify(instance, plan).violations] == [2, None]
    assert obstacles(instance, plan) == [
        "route 2 exceeds the vehicle capacity: 12 > 9 (through a, b)",
        "customer route 2 is not visited",
    ]


def test_a_wide_table_of_routes_is_cut_to_100_columns_and_loses_no_figure():
    customers = [
        lrp.Customer(3, 4, 1, id=f"Upper Slaughter {number}", demand_2=2, window_start=17)
        for number in range(8)
    ]
    lorry = lrp.VehicleType(4, id="refrigerated lorry", capacity_2=10, max_trips=2)
    instance = lrp.Instance([lrp.Depot(0, 0, id="Moreton-in-Marsh")], customers, [lorry])
    plan = lrp.Solution([lrp.Route(0, 0, list(range(8)), reloads=[4])])
    lines = plan_summary(instance, lrp.verify(instance, plan)).splitlines()
    assert max(map(len, lines)) <= 100
    route = " ".join(line for line in lines if line.startswith("1  "))
    assert "refrigerated lorry" in route and f"{2 * (5 + 5):.2f}" in route
    assert route.endswith("Upper Slaughter 2 > ... (8 in all, on 2 trips)")


def test_the_customers_who_are_left_out_are_named_and_paid_for():
    customers = [lrp.Customer(3, 4, 1, id=name, skip_cost=1.5) for name in "ab"]
    instance = lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(9)])
    text = plan_summary(instance, lrp.verify(instance, lrp.Solution([])))
    assert text.startswith("cost 3.00 (depots 0.00, vehicles 0.00, travel 0.00, skipped 3.00)")
    assert text.endswith("2 customers left out: a, b")


def test_a_depot_with_no_name_has_an_empty_cell():
    depots = [lrp.Depot(0, 0, id="D1"), lrp.Depot(6, 8, id="D2")]
    customers = [lrp.Customer(3, 4, 1)] * 2
    names = {"depots": {"D1": "Harbour"}}
    instance = lrp.Instance(depots, customers, [lrp.VehicleType(9)], names=names)
    plan = lrp.Solution([lrp.Route(0, 0, [0]), lrp.Route(1, 0, [1])])
    rows = [
        line.split() for line in plan_summary(instance, lrp.verify(instance, plan)).splitlines()
    ]
    named, bare = (row[1:] for row in rows if row[:1] in (["D1"], ["D2"]))
    assert named == ["Harbour", *bare]
