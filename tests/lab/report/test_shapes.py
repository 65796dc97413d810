"""The tables in the shape of a paper, on the screen and in files, and the speed of CPUs."""

import shutil
from dataclasses import replace
from statistics import fmean

import pytest
from support import ROOT, experiment, latex_log, paper_with, read_csv

from lrp.lab.data import cpus
from lrp.lab.report.publishing import publish
from lrp.lab.report.tables.choosing import in_full, on_screen
from lrp.lab.report.tables.comparison import Comparison
from lrp.lab.run.reproduction import TABLES
from lrp.lab.store.runs import COLUMNS
from lrp.showing.terminal import as_text
from tools.manual.result_files import kept


def published(name, folder, **settings):
    """Write the files of a bundled experiment from its kept runs."""
    plan, runs, _ = kept(name)
    runs = runs.reindex(columns=list(dict.fromkeys([*COLUMNS, *runs])))
    return publish(replace(plan, table=plan.table | settings), runs, folder)


def test_table_2_has_the_papers_averages_beside_ours(tmp_path):
    published("lrph-table-2", tmp_path, cpu_index=2 * 756)
    rows = {row["Instance"]: row for row in read_csv(tmp_path / "table.csv")}
    runs = [r for r in read_csv(ROOT / "data/results/lrph-table-2.csv") if r["variant"] == "gsa"]
    bests = [min(float(r["cost"]) for r in runs if r["instance"] == f"3-{n}") for n in range(1, 37)]
    references = [float(rows[f"3-{n}"]["BKS"]) for n in range(1, 37)]
    seconds = fmean(float(run["cpu_seconds"]) for run in runs)
    expected = {
        ("Average", "Initial solution published Cost"): 4133.46,  # as the paper prints them
        ("Average", "GSA published Avg cost"): 3946.51,
        ("Average", "GVNS published Best cost"): 4111.29,
        ("Average", "GSA ours Best cost"): fmean(bests),
        ("Average", "GSA ours Gap-BKS"): fmean(
            100 * (a / b - 1) for a, b in zip(bests, references)
        ),
        ("Average", "GSA ours CPU time"): seconds,
        ("Scaled time", "GSA ours CPU time"): 2 * seconds,
        ("CPU index", "GSA published CPU time"): 756,
        ("Printed index", "GSA published CPU time"): 1398,
    }
    found = {(row, column): float(rows[row][column]) for row, column in expected}
    assert found == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize("rating", [None, 2600])
def test_table_2_fits_a_screen_and_a_float(tmp_path, rating):
    table = on_screen(published("lrph-table-2", tmp_path, cpu_index=rating), 100)
    lines = as_text(table, 100).splitlines()
    assert max(map(len, lines)) <= 100
    methods = [cell.text for cell in table.columns()[1].cells]
    assert methods == ["Initial solution", "GSA", "GVNS", "pGTS"]
    [gsa] = [line.split() for line in lines if " GSA " in line]
    assert gsa[-4:] == ["3946.51", "3893.62", "0.00", "192"]
    assert any("cpubenchmark.net" in note for note in table.notes) == (rating is None)
    fragment = (tmp_path / "journal/instances.tex").read_text()
    assert fragment.count(r"\begin{table}") == 1 and "2396.95" in fragment
    assert "CPU index" in fragment and "AMD EPYC" in fragment
    assert ("Scaled time" in fragment) == (rating is not None)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", TABLES)
def test_each_papers_table_compiles_and_has_no_empty_column(tmp_path, name):
    table = in_full(published(name, tmp_path, cpu_index=2600))
    assert all(any(cell.text for cell in column.cells) for column in table.columns())
    log = latex_log(tmp_path, "table.tex")
    assert "(1 page" in log or name.startswith("hfvrp")  # these have nine methods on two sets
    paper_with(tmp_path, *(path.stem for path in (tmp_path / "journal").iterdir()))


def test_a_printed_gap_shares_no_column_with_one_to_other_references(tmp_path):
    published("thesis-table-2.2", tmp_path)
    tuzun = read_csv(tmp_path / "table.csv")[0]
    assert float(tuzun["2-Phase HGTS published Gap-BKS"]) == pytest.approx(0.999, abs=0.001)
    assert tuzun["2-Phase HGTS published Gap as printed"] == "0.68"
    assert tuzun["GRASP+ELS published Gap as printed"] == "0.83"
    rows = [row for row in read_csv(tmp_path / "summary.csv") if row["set"] == "tuzun"]
    [own] = [row for row in rows if row["source"] == "published" and row["gap"]]
    assert (own["algorithm"], own["printed gap"]) == ("hgts", "0.68")


def test_a_mean_over_fewer_instances_is_marked_and_not_bold():
    costs = {("own/a", "x"): [100], ("own/a", "y"): [90], ("own/b", "x"): [200]}
    table = in_full(Comparison(*experiment(costs | {("own/b", "y"): [None]}), {}))
    columns = {column.headings: column.cells for column in table.columns()}
    assert columns["y", "", "Cost"] == [
        ("90.00", True, ""),
        ("failed 1/1", False, ""),
        ("90.00", False, "†"),
    ]
    assert any(note.startswith("†") for note in table.notes)


def test_a_fact_never_stands_in_for_the_verified_cost(tmp_path):
    plan, runs = experiment({("own/a", "x"): [100]}, facts=["best"], columns=["best", "gap"])
    publish(plan, runs.assign(best=3.0), tmp_path)
    [row, _] = read_csv(tmp_path / "table.csv")
    assert (row["x Cost"], row["x fact best"]) == ("100", "3")
    assert read_csv(tmp_path / "instances.csv")[0]["x cost"] == "100"


def test_a_method_with_no_cost_keeps_its_place():
    costs = {("own/a", "x"): [None], ("own/a", "y"): [5]}
    table = on_screen(Comparison(*experiment(costs, show=["summary"]), {}), 100)
    assert "Average  x       no cost" in as_text(table)


def test_the_means_of_whole_sets_do_not_stand_beside_those_of_a_part():
    settings = {"published": ["thesis-3.4"], "competitors": "thesis-2.2"}
    comparison = Comparison(*experiment({("prodhon/20-5-1a", "hgts"): [60000]}, **settings), {})
    assert [method for method, _ in comparison.entries] == ["2-Phase HGTS"] * 2


def test_a_rating_is_given_once_and_stays_on_its_machine(cli, tmp_path):
    words = "run", "instances=samples/clrp-12", "iterations=50", "name=a", "runner.n_jobs=1"
    said = cli(*words, "cpu_index=87000")
    assert said.status == 2 and "single-thread rating" in said.err and not cpus.remembered()
    assert cli(*words, "cpu_index=1512").status == 0
    assert "cpu_index: null" in (tmp_path / "outputs/a/config.yaml").read_text()
    for command, factor in [(words, 2), (("table", "a", "cpu_index=2268"), 3), (("table", "a"), 3)]:
        assert cli(*command).status == 0
        [row] = read_csv(tmp_path / "outputs/a/summary.csv")
        assert float(row["scaled s"]) == pytest.approx(factor * float(row["s"]))


def test_the_published_counts_of_best_results_do_not_depend_on_our_runs():
    plan, runs, _ = kept("thesis-table-2.3")
    entry = "SALRP", "published"
    counts = [
        Comparison(plan, own, {}).entries[entry].means["best results"].tolist()
        for own in (runs, runs.assign(cost=1.0))
    ]
    assert counts[0] == counts[1] and counts[0][-1] > 0


def test_a_papers_printed_means_stand_only_beside_whole_sets(tmp_path):
    plan, runs, _ = kept("gits-table-1")
    few = {"111112", "111122"}
    cells = [c for c in plan.cells if c.set == "barreto" or c.instance in few]
    runs = runs[(runs["set"] == "barreto") | runs["instance"].isin(few)]
    runs = runs.reindex(columns=list(dict.fromkeys([*COLUMNS, *runs])))
    publish(replace(plan, cells=cells), runs, tmp_path)
    quoted = [row["set"] for row in read_csv(tmp_path / "summary.csv") if row["printed gap"]]
    assert set(quoted) == {"barreto"}
    rows = {row["Set"]: row for row in read_csv(tmp_path / "table.csv")}
    assert rows["tuzun"]["GITS published Gap-BKS"]


def test_a_papers_column_keeps_its_name_beside_another_algorithm():
    plan, runs, _ = kept("lrph-table-2")
    runs = runs[runs["variant"] == "gsa"].assign(variant="mine", algorithm="lns")
    cells = [replace(c, label="mine", algorithm="lns") for c in plan.cells if c.label == "gsa"]
    entries = Comparison(replace(plan, cells=cells), runs, {}).entries
    assert ("GSA", "published") in entries and ("mine", "published") not in entries
