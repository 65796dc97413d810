"""The examples, and what `extends` gives an algorithm."""

import re

import pytest
from support import ROOT

import lrp
from lrp.solving.registry import find

ILS, GSA_PLUS = ROOT / "examples/ils/ils.yaml", ROOT / "examples/gsa-plus/gsa-plus.yaml"


def test_the_ils_is_short_public_and_as_good_as_lns_on_a_sample():
    text, instance = ILS.with_suffix(".py").read_text(), lrp.read("samples/clrp-30")
    assert len(text.splitlines()) <= 50 and not re.search(r"\._|lrp\.\w", text)
    assert lrp.solve(instance, ILS).cost == pytest.approx(
        lrp.solve(instance, iterations=50_000).cost
    )


def test_the_method_of_the_docs(tmp_path):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/blocks.md").read_text(), re.S)[1]
    (tmp_path / "a.py").write_text(code)
    (tmp_path / "a.yaml").write_text("target: a.py")
    assert lrp.solve(lrp.read("samples/lrph-30"), tmp_path / "a.yaml").feasible


@pytest.mark.parametrize("params", [None, "repaired"])
def test_without_its_own_moves_the_extension_is_gsa(params):
    instance = lrp.read("samples/lrph-30")
    chosen = {"cross_moves": 0} | (find("gsa").repairs if params else {})
    ours = lrp.solve(instance, GSA_PLUS, params=chosen, iterations=30_000)
    assert ours.routes == lrp.solve(instance, "gsa", params=params, iterations=30_000).routes
    assert lrp.solve(instance, GSA_PLUS, params=params, iterations=30_000).feasible


def test_a_file_that_only_extends_changes_parameters(tmp_path):
    (tmp_path / "cool.yaml").write_text("extends: gsa\nparameters: {temperature: 1}")
    instance = lrp.read("samples/clrp-30")
    ours = lrp.solve(instance, tmp_path / "cool.yaml", iterations=5000)
    assert (
        ours.routes == lrp.solve(instance, "gsa", params={"temperature": 1}, iterations=5000).routes
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("target: lrp.papers.gsa\npaper: {default: thesis}", "extends: gsa"),
        ("extends: gas", "Did you mean 'gsa'"),
        ("extends: gsa\nparameters: {colling: 1}", "Did you mean 'cooling'"),
    ],
)
def test_a_slip_in_the_file_is_named(tmp_path, text, message):
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(lrp.InputError, match=message):
        lrp.solve(lrp.read("samples/clrp-12"), tmp_path / "a.yaml")
