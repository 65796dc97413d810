"""The copies of a user's files, as the configuration of an export names them."""

import json

from support import two_customers

from lrp.lab.export.relocating import Relocation
from lrp.lab.plan import planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of


def relocated(folder, *words):
    plan, _ = planning.plan(points_of(Command(words, multirun=True)))
    return Relocation(folder).config(plan)


def test_parameter_sets_from_two_folders_of_one_name_are_kept_apart(tmp_path):
    variants = []
    for racers in (2, 3):
        path = tmp_path / f"try-{racers}/sets/mine.yaml"
        path.parent.mkdir(parents=True)
        path.write_text(f"lns: {{racers: {racers}}}")
        variants.append({"algorithm": "lns", "label": racers, "params": str(path)})
    (tmp_path / "study.yaml").write_text(json.dumps({"variants": variants}))
    out = tmp_path / "out"
    config = relocated(out, f"experiment={tmp_path}/study.yaml", "instances=samples/clrp-12")
    copies = [out / variant["params"] for variant in config["variants"]]
    assert all(out in copy.parents for copy in copies)
    assert [copy.read_text() for copy in copies] == ["lns: {racers: 2}", "lns: {racers: 3}"]


def test_neither_a_swept_path_nor_a_hidden_file_is_passed_on(tmp_path):
    north, south = two_customers(tmp_path / "north"), two_customers(tmp_path / "south")
    (north / ".notes").write_text("private")
    config = relocated(tmp_path / "out", f"instances={north},{south}")
    assert [point["swept"]["instances"] for point in config["sweep"]] == ["north", "south"]
    copied = {path.stem for path in (tmp_path / "out" / config["instances"][0]).iterdir()}
    assert copied == {"customers", "depots", "vehicles"}
