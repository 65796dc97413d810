"""The faults that lrp verify finds in an export that was made by hand."""

import json

import pytest
from support import two_customers

from lrp import InputError
from lrp.lab.export.verifying import verified

HEADER = "set,instance,variant,seed,status,cost,solution"
RIGHT = "own,two,lns,1,ok,20,joint.json"


@pytest.fixture
def export(tmp_path):
    two_customers(tmp_path / "two")
    (tmp_path / "config.yaml").write_text("instances: [two]\nvariants: [lns]\nseeds: [1]\n")
    for name, customers in (("joint", [0, 1]), ("half", [0])):
        routes = [{"depot": 0, "vehicle_type": 0, "customers": customers}]
        (tmp_path / f"{name}.json").write_text(json.dumps({"routes": routes}))
    return tmp_path


@pytest.mark.parametrize(
    ("rows", "right", "fault"),
    [
        ([RIGHT, RIGHT], 1, "row 3: config.yaml plans no such run, or the row is repeated"),
        (["own,two,lns,1,ok,10,half.json"], 0, "row 2: half.json is infeasible"),
        ([], 0, "lacks the run of lns on two with seed 1"),
    ],
)
def test_a_fault_is_named_with_its_row(export, rows, right, fault):
    (export / "runs.csv").write_text("\n".join([HEADER, *rows]))
    *before, last = verified(export)
    assert before == [None] * right and fault in last


def test_a_failed_run_needs_no_solution_and_counts_as_none(export):
    (export / "runs.csv").write_text(f"{HEADER}\nown,two,lns,1,failed,,")
    assert list(verified(export)) == []


def test_a_folder_that_is_no_export_is_refused(export):
    with pytest.raises(InputError, match=r"is not an export.*use lrp check"):
        list(verified(export))
    (export / "runs.csv").write_text(HEADER.replace("cost", "price"))
    with pytest.raises(InputError, match="there is no column 'cost'"):
        list(verified(export))
