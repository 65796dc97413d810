"""What would mislead a reader of a comparison."""

import numpy as np
import pytest
from support import ROOT, columns_of, detailed, experiment, plugin, read_csv, two_customers

from lrp.lab.report.cells import cell_frame
from lrp.lab.report.page import charts, statistics


def test_curves_count_from_each_first_solution_and_have_a_band_over_seeds():
    plan, runs = experiment({("own/a", "gsa"): [100, 104]})
    runs["curve"] = [[[0.6, 110], [1.0, 100]], [[0.5, 120], [1.0, 104]]]
    axes = charts.convergence(cell_frame(plan, runs), runs).axes[0]
    times, gaps = axes.lines[0].get_data()
    assert (times[0], gaps[0], gaps[-1]) == pytest.approx((0.001, 15, 2))
    assert np.interp(0.45, times, gaps) == pytest.approx(10)
    assert "after 0.55 s" in axes.figure.legends[0].texts[0].get_text() and not axes.get_title()
    band = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max()) == pytest.approx((0, 20))


def test_the_spread_over_seeds():
    plan, runs = experiment({("own/a", "x"): [100, 102, 104]})
    rows, summary = map(columns_of, detailed(plan, runs).values())
    assert rows["x sd"] == summary["gap sd"] == [pytest.approx(2)]
    box = charts.spread(cell_frame(plan, runs), runs).axes[0].patches[0].get_path().vertices
    assert np.unique(box[:, 0]) == pytest.approx([1, 3])


@pytest.mark.parametrize(
    ("count", "verdict"), [(5, "too few instances to tell"), (6, "x is better")]
)
def test_too_few_instances_are_not_called_no_difference(count, verdict):
    costs = {(f"own/{i}", x): [100 + i * (x == "y")] for i in range(1, count + 1) for x in "xy"}
    gaps = statistics.paired_gaps(cell_frame(*experiment(costs)))
    assert columns_of(statistics.wilcoxon_table(gaps, ""))["verdict"] == [verdict]


def test_a_papers_method_that_stops_early_is_pointed_out():
    plan, runs = experiment({("own/a", "gsa"): [5], ("own/a", "x"): [5]})
    notes = detailed(plan, runs.assign(time_limit=10.0))["instances"].notes
    assert notes[-1].startswith("Stopped before") and notes[-1].endswith(": gsa in 1 of 1 runs.")


def test_a_run_that_ends_in_its_construction_is_marked(cli, tmp_path):
    words = "run", "instances=samples/clrp-60", "algorithm=gsa", "runner.n_jobs=1"
    said = cli(*words, "time_limit=0.001", "name=short")
    assert "CUT OFF: the time limit ended 1 of 1 runs of GSA" in said.out
    assert "§" in said.out and "Stopped before" not in said.out
    assert read_csv(tmp_path / "outputs/short/runs.csv")[0]["cut_off"] == "1"
    assert "CUT OFF" not in cli(*words, "iterations=10", "name=whole").out
    solved = cli("solve", "samples/clrp-60", "--algorithm", "gsa", "--time-limit", "0.001")
    assert "the time limit ended the construction" in solved.out


def test_the_published_columns_stand_without_their_variants():
    costs = {("prodhon/20-5-1a", "mine"): [60000], ("prodhon/20-5-1a", "gsa"): [54793]}
    settings = {"published": ["thesis-3.4"], "quoted": ["hgts", "gsa", "gsa repaired"]}
    rows, summary = map(columns_of, detailed(*experiment(costs, **settings)).values())
    assert rows["hgts published best"] == rows["gsa published best"] == [54793]
    assert list(zip(summary["algorithm"], summary["source"])) == [
        ("mine", "yours"), ("gsa", "reimplemented"), ("gsa", "published"), ("hgts", "published"),
    ]  # fmt: skip


def test_a_users_method_in_a_papers_table(cli, mirror, tmp_path):
    mine = f"algorithm={ROOT}/examples/plugin/nearest.yaml"
    assert cli("run", "experiment=thesis-table-3.4", mine, "only=20-5-1a", "seed=1").status == 0
    summary = read_csv(tmp_path / "outputs/thesis-table-3.4/summary.csv")
    assert [row["algorithm"] for row in summary] == ["nearest", "hgts", "gtvns", "gsa"]


def test_an_overrun_is_marked_and_a_rerun_leaves_nothing_stale(cli, tmp_path):
    slow = plugin(tmp_path, "slow", "while context.elapsed() < 0.3 * context.seed: pass")
    for name in ("a", "b"):
        (two_customers(tmp_path / "all" / name) / "vehicles.csv").write_text(
            f"capacity\n{ord(name)}\n"
        )
    words = "run", f"algorithm={slow}", "instances=all", "name=s", "time_limit=0.1", "seeds=[0,1]"
    said, folder = cli(*words, "runner.n_jobs=1"), tmp_path / "outputs/s"
    assert said.status == 0 and "OVERRUN: slow passed its time limit in 2 of 4 runs" in said.out
    quick, late = read_csv(folder / "runs.csv")[:2]
    assert (quick["time_limit"], quick["overrun_seconds"]) == ("0.1", "")
    assert float(late["overrun_seconds"]) >= 0.2
    assert read_csv(folder / "instances.csv")[0]["slow overruns"] == "1/2"

    cli("report", "s")
    assert '"warning">OVERRUN' in (folder / "report.html").read_text()
    assert not any(b"/Type3" in path.read_bytes() for path in folder.glob("figures/*.pdf"))
    (folder / "figures/mine.pdf").touch()
    cli("table", "s")
    assert (folder / "report.html").exists()
    cli(*words, "only=a")
    left = {str(path.relative_to(folder)) for path in folder.rglob("*.*")}
    tables = {
        f"{name}.{end}"
        for name in ("instances", "summary", "table")
        for end in ("csv", "md", "tex")
    }
    kept = {path for path in left if path.startswith("earlier/1/")}
    assert "earlier/1/report.html" in kept and len(read_csv(folder / "earlier/1/runs.csv")) == 4
    tables |= {"table.html", "journal/instances.tex", "journal/summary.tex"}
    others = {"runs.csv", "config.yaml", "solutions/all/a.json", "figures/mine.pdf"}
    assert left - tables - kept == others


def test_every_row_of_the_sweep_table_has_a_name():
    plan, runs = experiment({("own/a", "x"): [5], ("own/a", "y k=1"): [5]})
    plan.cells[1].swept.update(algorithm="y", k=1)
    assert columns_of(detailed(plan, runs)["sweep"])["algorithm"] == ["x", "y"]


def test_each_rounding_of_a_sweep_has_a_reference_of_its_own(cli, tmp_path):
    data = two_customers(tmp_path / "data")
    words = f"instances={data}", "algorithm=hybrid", "runner.n_jobs=1", "name=rounded"
    cli("run", "-m", *words, "rounding=exact,ceil100")
    rows = read_csv(tmp_path / "outputs/rounded/summary.csv")
    gaps = {row["set"]: float(row["gap"]) for row in rows}
    assert gaps == {"own-exact": 0, "own-ceil100": 0, "all": 0}
    assert cli("export", "rounded", "--out", tmp_path / "export").status == 0
