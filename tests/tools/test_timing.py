"""Timing an earlier commit. No figure is asserted."""

import pytest
from support import ROOT

import lrp
from lrp.lab.bench import kernels
from tools.timing import measures
from tools.timing.__main__ import main
from tools.timing.commits import TODAY, Code, checked_out

in_a_clone = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git clone")
# A version of lrp that gives each customer a route, and claims 300 iterations in 2 s.
STAND_IN = """
from types import SimpleNamespace as Record

Depot = Customer = VehicleType = Record

def Instance(depots, customers, fleet, **travel):
    return customers

def solve(customers, **options):
    routes = [Record(depot=0, vehicle_type=0, customers=[c]) for c in range(len(customers))]
    return Record(routes=routes, cpu_seconds=2.0, facts={"iterations": 300})
"""


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "lrp.py").write_text(STAND_IN)
    return Code("earlier", tmp_path)


def test_the_earlier_code_solves_and_todays_verifier_prices(earlier):
    customers = [lrp.Customer(3, 4, 1), lrp.Customer(6, 8, 1)]
    run = earlier.solve(lrp.Instance([lrp.Depot(0, 0)], customers, [lrp.VehicleType(5)]))
    assert (run.cost, run.rate) == (2 * 5 + 2 * 10, 300 / 2)


def test_two_codes_run_side_by_side(earlier, monkeypatch):
    monkeypatch.setattr(kernels, "SCALE_SIZES", [(10, 2)])
    monkeypatch.setattr(measures, "_PAIRED_SEEDS", [1])
    monkeypatch.setattr(measures, "_PAIRED_ITERATIONS", 500)
    *_, row = measures._rates_by_size(earlier)
    customers, old, new, ratio, _, _ = map(float, row.replace(",", "").split())
    assert (customers, old) == (10, 300 / 2)
    assert ratio == pytest.approx(new / old, abs=0.01)


@in_a_clone
def test_a_commit_is_checked_out_beside_the_clone_and_removed():
    with checked_out("HEAD") as code:
        assert code.folder != TODAY.folder and (code.folder / "lrp/__init__.py").is_file()
    assert not code.folder.exists()


@in_a_clone
def test_an_unknown_commit_is_named(capsys):
    assert main(["scale", "--against", "no-such-commit"]) == 2
    assert "no-such-commit: git finds no such commit" in capsys.readouterr().err
