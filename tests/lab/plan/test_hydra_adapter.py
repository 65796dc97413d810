"""Each thing that we need of Hydra, so that a release which changes one fails here by name."""

import itertools
import re
from datetime import datetime

import pytest
from omegaconf import OmegaConf
from support import ROOT

from lrp.lab.plan import hydra_adapter
from lrp.lab.plan.hydra_adapter import CompositionError, parse_override, quoted, sweep_points


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "config.yaml").write_text("defaults: [_self_, {shape: null}]\nsize: 1\n")
    return tmp_path


def test_no_other_module_imports_hydra():
    importing = re.compile(rb"^\s*(import|from) hydra\b", re.MULTILINE)
    paths = [*(ROOT / "lrp").rglob("*.py"), *(ROOT / "tools").rglob("*.py")]
    users = [path.name for path in paths if importing.search(path.read_bytes())]
    assert users == ["hydra_adapter.py"]


@pytest.mark.parametrize("prefix", ["", "+", "++", "~"])
def test_an_override_gives_its_parts(prefix):
    line = prefix + "a.b=[1, 'x y', {c: null}]"
    override = parse_override(line)
    assert (override.line, override.key_or_group) == (line, "a.b")
    assert override.prefixed_key == prefix + "a.b"
    assert override.deletes == (prefix == "~")
    assert not override.is_sweep
    assert override.value == [1, "x y", {"c": None}]
    assert parse_override(f"again={override.value_text}").value == override.value


def test_a_line_outside_the_grammar_is_a_value_error():
    with pytest.raises(ValueError):
        parse_override("a=[1")


def test_a_sweep_is_counted_only_as_far_as_asked():
    assert parse_override("a=x,y,z").count_values(10) == 3
    assert parse_override("a=range(0,1000000000000)").count_values(10) == 10


def test_only_an_interval_cannot_be_listed():
    sweeps = [parse_override(f"a={text}") for text in ("1,2", "range(3)", "interval(1,2)")]
    assert all(sweep.is_sweep for sweep in sweeps)
    assert [sweep.is_interval for sweep in sweeps] == [False, False, True]


def test_the_points_of_a_sweep_are_the_product_of_its_values():
    options = {"fruit": ["pear", "fig", "plum"]}
    lines = "fruit=glob(p*)", "fixed='a,b'", "+size=range(1,4)"
    points = sweep_points([parse_override(line, options.get) for line in lines])
    values = [tuple(override.value for override in point) for point in points]
    assert values == list(itertools.product(["pear", "plum"], ["a,b"], [1, 2, 3]))
    assert [override.prefixed_key for override in points[0]] == ["fruit", "fixed", "+size"]


@pytest.mark.parametrize("text", ["007", "a, [b]", "it's", 'a "b"', "ends in \\", "\\'"])
def test_quoted_text_is_read_back_as_it_was(text):
    assert parse_override(f"a={quoted(text)}").value == text


def test_the_resolvers_work_outside_a_composition():
    OmegaConf.clear_resolver("now")
    hydra_adapter.register_resolvers()
    before = datetime.now().year
    assert before <= int(OmegaConf.create({"year": "${now:%Y}"}).year) <= datetime.now().year


def test_a_stored_option_sets_keys_at_the_top_and_nothing_is_resolved(folder):
    hydra_adapter.store_option("shape", "square", {"size": 4, "side": "${size}"})
    configs = hydra_adapter.compose(folder, [["size=2"], ["shape=square"]])
    assert list(map(OmegaConf.to_container, configs)) == [
        {"size": 2},
        {"size": 4, "side": "${size}"},
    ]


@pytest.mark.parametrize(("line", "key"), [("sise=2", "sise"), ("shape=blob", "")])
def test_an_error_tells_an_unknown_key_from_other_causes(folder, line, key):
    with pytest.raises(CompositionError) as caught:
        hydra_adapter.compose(folder, [[line]])
    assert caught.value.unknown_key == key
    assert "\n" not in str(caught.value)


def test_info_shows_the_chosen_option(folder, capsys):
    hydra_adapter.store_option("shape", "circle", {"size": 0})
    hydra_adapter.show_info(folder, ["shape=circle"], "defaults-tree")
    assert "shape: circle" in capsys.readouterr().out
