"""Tables and statistics, from runs whose figures are made up for the arithmetic."""

import pytest
from support import columns_of, detailed, experiment

from lrp.formats.named.catalogue import names
from lrp.lab.report.cells import cell_frame
from lrp.lab.report.page import statistics
from lrp.lab.report.tables.choosing import in_full
from lrp.lab.report.tables.comparison import Comparison
from lrp.lab.report.tables.details import details


def tables(costs, ratings=None, **settings):
    return list(map(columns_of, detailed(*experiment(costs, **settings), ratings).values()))


def test_published_figures_stand_beside_ours():
    costs = {("lrph-tuzun/3-1", "gsa"): [2317.93 * 1.01, 2317.93 * 1.03]}
    rows, summary = tables(costs, {"A CPU": 2 * 756}, published=["lrph-2"])
    assert rows["gsa gap"] == [pytest.approx(1)] and rows["gsa published mean"] == [2334.08]
    assert summary["source"] == ["reimplemented", "published"]
    assert summary["gap of mean"][0] == pytest.approx(2)
    assert summary["ours / published"][0] == pytest.approx(1.01)
    assert summary["scaled s"] == [2 * 2, 43]
    assert summary["CPU index"] == [2 * 756, 756] and summary["printed index"][1] == 1398


def test_without_an_index_no_time_is_scaled():
    _, summary = tables({("own/a", "x"): [5]})
    assert summary["CPU"] == ["A CPU"] and not summary.keys() & {"scaled s", "CPU index"}


def test_the_reference_can_be_todays_best_known():
    costs = {("tuzun/111112", "hgts"): [1500]}
    old, new = (
        tables(costs, published=["thesis-3.3"], reference=r)[0]["reference"]
        for r in ("published", "best-known")
    )
    assert new[0] == pytest.approx(1467.68, abs=0.01) and old[0] == pytest.approx(1467.68, abs=6)


def test_holes_and_excluded_rows_stay_out_of_the_means():
    costs = {
        ("own/a", "x"): [100],
        ("own/a", "y"): [110],
        ("own/b", "x"): [50],
        ("own/b", "y"): [10, None],
        ("own/c", "x"): [900],
        ("own/c", "y"): [1],
    }
    rows, summary = tables(costs, excluded=["own/c"])
    assert rows["y best"] == [110, "failed 1/2", 1] and rows["instance"][2] == "c *"
    assert summary["instances"] == ["2", "only 1 of 2"] and summary["best results"] == [2, 0]
    assert summary["gap"] == pytest.approx([0, 10])


def test_the_cheaper_variant_leads_where_costs_are_negative():
    _, summary = tables({("own/a", "x"): [-100], ("own/a", "y"): [-90, -80]})
    assert summary["gap"] == pytest.approx([0, 10]) and summary["best results"] == [1, 0]


def test_the_summary_and_the_table_count_the_same_best_results():
    # The thesis prints 54,793 and 39,104. Of our two, y is the cheaper on both instances.
    costs = {
        ("prodhon/20-5-1a", "x"): [54793],
        ("prodhon/20-5-1a", "y"): [54790],
        ("prodhon/20-5-1b", "x"): [41000],
        ("prodhon/20-5-1b", "y"): [40000],
    }
    settings = {"published": ["thesis-3.4"], "quoted": ["hgts"], "show": ["summary"]}
    comparison = Comparison(*experiment(costs, columns=["best results"], **settings), {})
    summary = details(comparison)["summary"]
    table = columns_of(in_full(comparison))
    in_the_table = [table[f"{label} ours Best results"][0].value for label in "xy"]
    assert columns_of(summary)["best results"][:2] == in_the_table == [1, 1]
    assert any("the cheapest published method" in note for note in summary.notes)


def test_a_method_with_only_printed_means_is_not_called_a_rival():
    costs = {(name, "x"): [1e6] for name in names() if name.startswith("barreto/")}
    settings = {"competitors": "thesis-2.2", "show": ["summary"], "columns": ["best results"]}
    table = in_full(Comparison(*experiment(costs, **settings), {}))
    assert columns_of(table)["x ours Best results"][0].value == len(costs)
    assert "on which no method here has a lower cost" in table.notes[0]


def test_holms_correction():
    assert statistics.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_tests_are_paired_by_instance_not_by_seed():
    costs = {
        (f"own/{i}", label): [100 + step * (i + 1)] * 5
        for i in range(8)
        for label, step in zip("abc", (0, 0, 1))
    }
    gaps = statistics.paired_gaps(cell_frame(*experiment(costs | {("own/hole", "a"): [1]})))
    pairs = columns_of(statistics.wilcoxon_table(gaps, ""))
    assert pairs["p"] == pytest.approx([1, 2 / 2**8, 2 / 2**8], rel=0.01)
    assert pairs["verdict"] == ["no difference shown", "a is better", "b is better"]
    friedman = statistics.friedman_table(gaps, statistics.sample_note(gaps, 9, False))
    assert columns_of(friedman)["mean rank"] == [1.5, 1.5, 3] and "1 more" in friedman.notes[1]
