from unittest import mock

import pytest

import lrp
from lrp.lab.data.pairs import generate_unusual
from lrp.lns import search

PLAIN = {"optional": "none", "windows": "none", "reloads": "none", "huge": "none"}


def soft_annealings(customers, iterations):
    """How many annealings are soft, on an instance with dear vehicles and room to spare."""
    base = generate_unusual(1, customers, customers, capacities="unlimited", shifts="none", **PLAIN)
    fleet = [lrp.VehicleType(150, 2000), lrp.VehicleType(300, 3000)]
    instance = lrp.Instance(base.depots, base.customers, fleet)
    with mock.patch.object(search, "softened", wraps=search.softened) as softened:
        assert lrp.solve(instance, iterations=iterations).feasible
    return softened.call_count


@pytest.mark.parametrize(("customers", "is_long_enough"), [(50, True), (400, False)])
def test_one_budget_has_soft_annealings_only_on_the_smaller_instance(customers, is_long_enough):
    assert (soft_annealings(customers, 60_000) > 0) == is_long_enough
