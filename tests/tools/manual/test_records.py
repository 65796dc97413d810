import json

import pandas as pd
import pytest

import lrp
from lrp.lab.data import references
from tools.manual import records


@pytest.mark.parametrize(
    ("name", "cost", "beats"),
    [
        ("tuzun/121112", 2237.7133, False),
        ("tuzun/121112", 2237.62, True),
        ("prodhon/20-5-1a", 54792, False),
        ("prodhon/20-5-1a", 54782, True),
        ("smio-large/full", 1, False),
    ],
)
def test_a_saving_in_the_last_printed_digit_is_no_record(name, cost, beats):
    assert references.beats_best_known(name, cost) == beats


def test_a_record_is_written_once(tmp_path, monkeypatch):
    name = "samples/clrp-12"
    result = lrp.solve(lrp.read(name), iterations=500)
    monkeypatch.setattr(references, "_best_known", lambda: {name: f"{result.cost + 1:.2f}"})
    for module in (references, records):
        monkeypatch.setattr(module, "RECORDS", tmp_path)
    routes = json.dumps([[r.depot, r.vehicle_type, r.customers] for r in result.routes])
    run = {"set": "samples", "instance": "clrp-12", "algorithm": "lns", "seed": 1, "gap": -1.0}
    runs = pd.DataFrame([run | {"cost": result.cost, "cpu_seconds": 1.0, "routes": routes}])
    [(path, text)] = records.new_records(runs).items()
    assert json.loads(text)["cost"] == result.cost
    path.parent.mkdir()
    path.write_text(text)
    assert records.new_records(runs) == {}


def test_every_kept_record_is_one():
    names = [f"{path.parent.name}/{path.stem}" for path in references.RECORDS.glob("*/*.json")]
    assert names and all(references.beats_best_known(x, references.our_record(x)) for x in names)
