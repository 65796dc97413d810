"""Fragments for a paper, today's rivals, and the files of an earlier plan."""

import shutil
from dataclasses import replace

import pytest
from support import experiment, paper_with, read_csv

from lrp.lab.data.references import best_known, our_record
from lrp.lab.report.cells import cell_frame, with_published
from lrp.lab.report.page import statistics
from lrp.lab.report.publishing import publish
from lrp.model.errors import InputWarning


def published(folder, costs, **table):
    plan, runs = experiment(costs)
    plan = replace(plan, table=plan.table | table)
    publish(plan, runs.assign(moves=7.0), folder)
    return plan, runs


def test_a_fragment_has_bold_bests_means_facts_and_no_advice(tmp_path):
    costs = {
        ("own/a", "x"): [100],
        ("own/a", "y"): [110],
        ("own/b", "x"): [220],
        ("own/b", "y"): [200],
    }
    published(tmp_path, costs, columns=["best", "moves"], caption="50% & more", label="tab:x y")
    text = (tmp_path / "journal/instances.tex").read_text()
    assert r"\caption{50\% \& more}" in text and r"\label{tab:x-y}" in text
    assert r"a & 100.00 & \textbf{100.00} & 7 & 110.00 & 7" in text
    assert r"Average & 150.00 & 160.00 & 7 & \textbf{155.00} & 7" in text
    summary = (tmp_path / "journal/summary.tex").read_text()
    assert "=" not in summary and summary.count(": summary") == 1
    assert read_csv(tmp_path / "summary.csv")[0]["moves"] == "7"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_four_methods_fit_a_page(tmp_path):
    names = ["gsa repaired", "my_long_method_name", "lns", "$x^2 & \\y"]
    costs = {
        (f"own/instance-{n}", x): [123456.78 + 999 * i * n] * 2
        for n in range(36)
        for i, x in enumerate(names)
    }
    published(tmp_path, costs)
    paper_with(tmp_path, "instances", "summary")
    assert (tmp_path / "journal/instances.tex").read_text().count(r"\begin{table}") == 1


def test_rivals_stand_on_each_instance_and_may_enter_the_tests(tmp_path):
    names = ["prodhon/20-5-1a", "prodhon/50-5-1a", "prodhon/200-10-3b"]
    costs = {(name, "x"): [1.01 * best_known(name)] for name in names}
    plan, runs = published(tmp_path, costs, rivals=["GRASP/VNS"], test_published=True)
    row = read_csv(tmp_path / "instances.csv")[0]
    assert float(row["GRASP/VNS published gap"]) == pytest.approx(0.08)
    ours, theirs = read_csv(tmp_path / "summary.csv")
    assert (theirs["source"], theirs["CPU"], theirs["CPU index"]) == (
        "published",
        "Xeon E5-2430v2",
        "1413",
    )
    last = 100 * (1.01 * best_known(names[2]) / our_record(names[2]) - 1)
    assert float(ours["gap to record"]) == pytest.approx((2 + last) / 3) and last > 1
    gaps = statistics.paired_gaps(with_published(plan, cell_frame(plan, runs)))
    assert list(gaps) == ["x", "GRASP/VNS (published)"] and len(gaps) == 3


def test_filo2_stands_beside_our_runs_as_published(tmp_path):
    published(tmp_path, {("xxl/Leuven1", "x"): [194_000]}, rivals=["FILO2"])
    (row,) = read_csv(tmp_path / "instances.csv")
    # Its authors' mean is 193,656.2, and the best-known cost 192,848.
    assert float(row["FILO2 published gap"]) == pytest.approx(0.419, abs=0.001)
    assert "means of ten runs" in (tmp_path / "table.md").read_text(encoding="utf-8")


def test_a_mean_over_fewer_instances_is_flagged(tmp_path):
    costs = {("lrph-tuzun/3-1", "gsa"): [1500], ("own/a", "gsa"): [5]}
    plan, runs = experiment(costs)
    cells = [replace(cell, published="gsa") for cell in plan.cells]
    publish(
        replace(plan, cells=cells, table=plan.table | {"published": ["lrph-2"]}), runs, tmp_path
    )
    [row] = [
        r
        for r in read_csv(tmp_path / "summary.csv")
        if r["set"] == "all" and r["source"] != "published"
    ]
    assert row["instances"] == "2" and "ours / published on 1" in row["fewer instances"]


def test_the_tables_of_a_larger_plan_are_kept(tmp_path):
    costs = {("own/a", "x"): [1], ("own/b", "x"): [2]}
    published(tmp_path, costs)
    before = (tmp_path / "instances.csv").read_text()
    with pytest.warns(InputWarning, match="2 runs, of which 1 are not in this plan"):
        published(tmp_path, {("own/a", "x"): [1]})
    published(tmp_path, costs)
    assert [path.read_text() for path in tmp_path.glob("earlier/*/instances.csv")] == [before]
