"""An instance with too many places for a matrix: what works on it, and what is refused."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from support import ALGORITHMS, ROOT, plugin, read_csv

import lrp
from lrp import Customer, Depot, Instance, VehicleType
from lrp.model.reach import unreachable
from lrp.solving.execution import check
from lrp.solving.registry import find

CUSTOMERS = 12_000  # which are one too many beside a depot
REFUSAL = "12,001 places are more than the limit of 12,000 for .*lns"


@pytest.fixture(scope="module")
def large():
    customers = [Customer(x, 0, 1) for x in range(1, CUSTOMERS + 1)]
    return Instance([Depot(0, 0)], customers, [VehicleType(10)])


@pytest.fixture
def file(large, tmp_path):
    lrp.write(large, tmp_path / "large.json")
    return tmp_path / "large.json"


@pytest.mark.parametrize("table", ["matrix", "durations"])
def test_a_given_table_keeps_the_lower_limit(large, table):
    with pytest.raises(lrp.InputError, match=REFUSAL):
        replace(large, **{table: np.broadcast_to(1.0, (CUSTOMERS + 1, CUSTOMERS + 1))})


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - {"lns"}))
def test_a_method_that_needs_a_matrix_is_refused_before_it_runs(large, name):
    with pytest.raises(lrp.InputError, match=f"limit of 12,000 for {name}, .*lns"):
        check(large, find(name))


def test_lns_is_not_refused_and_closed_depots_do_not_count(large):
    check(large, find("lns"))
    depots = [Depot(0, 0), Depot(1, 1, force="closed")]
    check(replace(large, depots=depots, customers=large.customers[1:]), find("gsa"))


@pytest.mark.parametrize(
    "call",
    [
        lambda instance, _: instance.distance_matrix(),
        lambda instance, _: lrp.lower_bound(instance),
        lambda instance, _: lrp.solve(instance, problem=ROOT / "examples/green/problem.yaml"),
        lambda instance, path: lrp.solve(instance, plugin(path, "a", "instance.distance_matrix()")),
        lambda instance, path: lrp.design(instance, output_dir=path),
    ],
    ids=["matrix", "bound", "variant", "plugin", "study"],
)
def test_whatever_else_needs_a_matrix_is_refused_without_making_one(large, tmp_path, call):
    with pytest.raises(lrp.InputError, match=REFUSAL):
        call(large, tmp_path)


def test_a_bound_is_refused_before_the_search(cli, file):
    said = cli("solve", file, "--bound", 5)
    assert (said.status, said.out) == (2, "") and "limit of 12,000" in said.err


@pytest.mark.parametrize("form", ["csv", "vrplib", "smio"])
def test_a_format_that_needs_a_matrix_is_refused(large, tmp_path, form):
    with pytest.raises(lrp.InputError, match=f"{form} format needs a matrix .* 12,000 .*json"):
        lrp.write(replace(large, rounding="round"), tmp_path / "copy", form)
    assert not any(tmp_path.iterdir())


def test_a_format_with_coordinates_holds_it_or_says_what_it_lost(large, tmp_path):
    assert lrp.write(large, tmp_path / "copy.vrp") == []
    lost = lrp.write(replace(large, rounding="round"), tmp_path / "copy.dat")
    assert lost == ["the distances (round becomes exact)"]


def test_a_plan_is_verified_written_and_read_again(cli, file, tmp_path):
    files = "--out", "plan.json", "--out", "plan.csv", "--out", "plan.sol", "--plot", "plan.html"
    said = cli("solve", file, "--algorithm", plugin(tmp_path, "singly", "pass"), *files)
    cost = f"cost {CUSTOMERS * (CUSTOMERS + 1)}.00"  # twice the sum of 1 to n
    assert said.status == 0 and cost in said.out and "and 11,000 more" in said.out
    assert len(read_csv(tmp_path / "plan.csv")) == CUSTOMERS
    assert cost in cli("check", file, "plan.csv").out


def test_no_table_of_all_sites_and_customers_is_held():
    customers, depots = 3000, 500
    tracemalloc.start()
    instance = lrp.generate("lrptw", customers, depots)
    far = replace(instance, customers=[*instance.customers, Customer(1e6, 1e6)])
    found = unreachable(far)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.customers == [customers] and peak < 8 * customers * depots
