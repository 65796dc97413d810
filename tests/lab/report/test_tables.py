"""Tables and statistics, from runs whose figures are made up for the arithmetic."""

import shutil
import subprocess

import pandas as pd
import pytest
from support import experiment

from lrp.lab.report import rendering, statistics
from lrp.lab.report.cells import cell_frame
from lrp.lab.report.tables import build_tables

AWKWARD = ["=1+1", "<b>", "a_b&c", "50% #1 {x} ~^\\ $|", "[x] * Zoë 北京"]


def tables(costs, **settings):
    built = build_tables(*experiment(costs, **settings))
    return [{f"{c.group} {c.name}".strip(): c.values for c in table.columns} for table in built]


def test_published_figures_stand_beside_ours():
    costs = {("lrph-tuzun/3-1", "gsa"): [2317.93 * 1.01, 2317.93 * 1.03]}
    rows, summary = tables(costs, published=["lrph-2"], cpu_index=2796)
    assert rows["gsa gap"] == [pytest.approx(1)] and rows["gsa published mean"] == [2334.08]
    assert summary["source"] == ["reimplemented", "published"]
    assert summary["gap of mean"][0] == pytest.approx(2)
    assert summary["ours / published"][0] == pytest.approx(1.01)
    assert summary["scaled s"] == [2 * 2796 / 1398, 43]


def test_without_an_index_no_time_is_scaled():
    _, summary = tables({("own/a", "x"): [5]})
    assert summary["CPU"] == ["A CPU"] and pd.isna(summary["scaled s"][0])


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


def awkward_tables():
    return build_tables(
        *experiment(
            {(f"own/{name}", label): [5] for name in AWKWARD for label in AWKWARD},
            title="a_b & <i>",
        )
    )


def test_users_text_stays_text():
    table = awkward_tables()[0]
    assert ",'=1+1," in rendering.as_csv(table)
    assert "<b>" not in rendering.as_html(table) + rendering.as_markdown(table)
    assert r"a\_b\&c" in rendering.as_latex(table)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_tables_compile(tmp_path):
    for table in awkward_tables():
        (tmp_path / "table.tex").write_text(rendering.as_latex(table), encoding="utf-8")
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex"],
            cwd=tmp_path,
            capture_output=True,
        )
        assert done.returncode == 0, done.stdout[-900:]
        assert b"Overfull \\hbox" not in done.stdout


def test_holms_correction():
    assert statistics.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_tests_are_paired_by_instance_not_by_seed():
    costs = {
        (f"own/{i}", label): [100 + step * (i + 1)] * 5
        for i in range(8)
        for label, step in zip("abc", (0, 0, 1))
    }
    gaps = statistics.paired_gaps(cell_frame(*experiment(costs | {("own/hole", "a"): [1]})))
    pairs = {column.name: column.values for column in statistics.wilcoxon_table(gaps, 9).columns}
    assert pairs["p"] == ["1", f"{2 / 2**8:.2g}", f"{2 / 2**8:.2g}"]
    assert pairs["verdict"] == ["no difference shown", "a is better", "b is better"]
    friedman = statistics.friedman_table(gaps, 9)
    assert friedman.columns[1].values == [1.5, 1.5, 3] and "1 more" in friedman.notes[1]
