"""A run's description in MLflow lists its routes."""

import lrp
from lrp.lab.interface.descriptions import description


def described(ids):
    customers = [lrp.Customer(x=3, y=4, demand=2, id=name) for name in ids]
    depots, fleet = [lrp.Depot(x=0, y=0, id="Hub")], [lrp.VehicleType(4, id="van")]
    routes = [lrp.Route(0, 0, [first, first + 1]) for first in range(0, len(ids), 2)]
    instance = lrp.Instance(depots, customers, fleet)
    return description(instance, lrp.verify(instance, lrp.Solution(routes)))


def test_ids_stay_text():
    text = described(["[a](b)", "<i>"])
    assert text.startswith("Cost 10, with 1 route")
    assert text.endswith(r"1. Depot Hub, vehicle van, load 4: \[a\](b), &lt;i&gt;")


def test_a_long_solution_is_cut_between_routes():
    text = described([f"customer {number}" for number in range(400)])
    assert len(text) < 3100 and text.endswith("\n\nThe further routes are left out here.")
