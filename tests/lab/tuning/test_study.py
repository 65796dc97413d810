"""A whole tuning, with each strategy."""

import pytest
import yaml
from support import plugin, read_csv, two_customers


@pytest.mark.parametrize("strategy", ["optuna", "one-at-a-time"])
def test_tuning_finds_the_good_value_and_writes_a_set_that_loads(cli, tmp_path, strategy):
    body = "if parameters.knob >= 7: return lrp.Solution([lrp.Route(0, 0, [0, 1])])"
    algorithm = plugin(tmp_path, "mine", body, knob=1, idle="a")
    (tmp_path / "space.yaml").write_text("knob: {low: 0, high: 10}\nidle: [a, b]\n")
    held_out = two_customers(tmp_path / "held")
    (held_out / "vehicles.csv").write_text("capacity\n6\n")
    words = (
        "tune",
        f"algorithm={algorithm}",
        f"instances={two_customers(tmp_path / 'two')}",
        "space=space.yaml",
        f"strategy={strategy}",
        "trials=8",
    )
    assert "both a training and a test" in cli(*words, "test=two").err
    assert cli(*words, "test=held", "out=tuned.yaml").status == 0
    assert yaml.safe_load((tmp_path / "tuned.yaml").read_text())["mine"]["knob"] >= 7
    runs = read_csv(tmp_path / "outputs/tune-mine/runs.csv")
    assert [(r["instance"], r["variant"], r["cost"]) for r in runs] == [
        ("held", "defaults", "30"),
        ("held", "tuned", "20"),
    ]
    assert "cost 20.00" in cli("solve", "held", "--algorithm", algorithm, "params=tuned.yaml").out
    assert (
        "0 to do" in cli("run", f"algorithm={algorithm}", "instances=held", "params=tuned.yaml").err
    )
