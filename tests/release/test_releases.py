"""What each release offered keeps working, unless the changelog gives an upgrade step.

In a release's folder, only a program may change, and only by such a step.
"""

import re
import shutil
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

import pytest
import yaml
from support import ROOT, read_csv, restore

from lrp.lab.plan.options import Library
from lrp.solving.registry import find

NAME_FILES = sorted(Path(__file__).parent.glob("*/names*.yaml"))

CHANGELOG = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
# Each name that is gone, and the words of the changelog that tell its users what to do.
REMOVED = yaml.safe_load((Path(__file__).parent / "removed.yaml").read_text(encoding="utf-8"))


def still_offered(names):
    return {name for name in names if not any(fnmatch(name, gone) for gone in REMOVED)}


@pytest.fixture(params=["1.0.0", "1.1.0", "1.2.0"])
def release(request):
    return Path(__file__).parent / request.param


@pytest.fixture(params=NAME_FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def names(request):
    return yaml.safe_load(request.param.read_text(encoding="utf-8"))


def test_a_program_with_a_plugin_and_an_experiment_file(release, tmp_path):
    folder = shutil.copytree(release, tmp_path / "copy")
    done = subprocess.run(
        [sys.executable, "program.py"], cwd=folder, capture_output=True, text=True
    )
    assert done.stdout.endswith("The program ran to its end.\n"), done.stderr


def test_its_store_opens_whole(release, cli, tmp_path):
    restore(release / "wrote/store.sql.gz", tmp_path / "outputs")
    cli("report", "stored")
    then, now = read_csv(release / "wrote/runs.csv"), read_csv(tmp_path / "outputs/stored/runs.csv")
    assert [{name: row[name] for name in then[0]} for row in now] == then
    assert (tmp_path / "outputs/stored/figures/map-2.pdf").exists()


def test_its_commands_keep_their_flags(names, cli):
    for command, flags in names["commands"].items():
        assert still_offered(flags) <= set(re.findall(r"[\w-]+", cli(command, "-h").out)), command


def test_its_algorithms_keep_their_parameters(names):
    for algorithm, parameters in names["parameters"].items():
        assert still_offered(parameters) <= set(find(algorithm).parameter_names), algorithm


@pytest.mark.parametrize("name", REMOVED)
def test_a_removed_name_has_its_upgrade_step(name):
    assert REMOVED[name] in CHANGELOG


def test_its_settings_options_and_make_targets_stay(names, cli):
    config = yaml.safe_load(cli("run", "experiment=demo", "--cfg").out)
    for key in names["settings"]:
        group, _, name = key.rpartition(".")
        assert name in (config[group] if group else config), key
    for group, options in names["options"].items():
        assert all(Library().path(group, option).is_file() for option in options)
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(names["make"]) <= set(targets)
