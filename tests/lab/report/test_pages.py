"""The report and the MLflow interface, in headless Chromium."""

import os
import shutil
import signal

import pytest
from support import experiment, free_port, listening, plugin, start, two_customers, wait_until

from lrp.cli.main import main
from lrp.lab.interface.summary_runs import SUMMARY, summaries
from lrp.lab.store.database import Store
from lrp.lab.store.entries import STEPS


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    algorithms = (
        plugin(folder, "apart", ""),
        plugin(folder, "joint", "return lrp.Solution([lrp.Route(0, 0, [0, 1])])"),
    )
    two_customers(folder / "all" / "<b>$x_$")
    (two_customers(folder / "all" / "plain") / "vehicles.csv").write_text("capacity\n6\n")
    where = f"output_dir={folder}"
    earlier = f"algorithm={algorithms[0]}", f"instances={folder / 'all'}", "iterations=1"
    assert main(["run", *earlier, "name=study", where, "runner.n_jobs=1"]) == 0
    assert (
        main(
            [
                "run",
                "algorithm=[{},{}]".format(*algorithms),
                f"instances={folder / 'all'}",
                "name=study",
                where,
            ]
        )
        == 0
    )
    assert main(["run", f"experiment={folder}/study/config.yaml", "name=reused"]) == 0
    assert main(["report", "study", where]) == 0
    return folder


def test_the_report_has_all_its_parts_and_its_figures_as_pdf(study):
    text = (study / "study/report.html").read_text(encoding="utf-8")
    assert (
        all(part in text for part in ("Wilcoxon", "Friedman", "Provenance", "&lt;b&gt;"))
        and "<b>" not in text
    )
    figures = {path.stem: path.read_bytes()[:4] for path in (study / "study/figures").iterdir()}
    assert figures == dict.fromkeys(
        ["performance-profile", "convergence", "spread", "gap-against-time", "map-1", "map-2"],
        b"%PDF",
    )


def test_the_report_needs_no_other_file(study, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address := (study / "study/report.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 6
    assert page.get_by_role("cell", name="<b>$x_$").count() == 2  # in both tables by instance
    cut_off = (
        "[...document.querySelectorAll('.scrolling')].some(e => e.scrollWidth > e.clientWidth)"
    )
    assert not page.evaluate(cut_off)


def test_a_report_says_that_it_lacks_maps_and_keeps_their_files(cli, tmp_path):
    data = two_customers(tmp_path / "data")
    cli("run", f"algorithm={plugin(tmp_path, 'apart', '')}", f"instances={data}", "name=a")
    assert "warning" not in cli("report", "a").err
    shutil.rmtree(data)
    assert "the report lacks 1 of its 1 maps" in cli("report", "a").err
    assert (tmp_path / "outputs/a/figures/map-1.pdf").exists()


def test_a_variants_curve_counts_from_each_first_solution_and_ends_with_the_runs():
    plan, runs = experiment({("own/a", "x"): [100, 104]})
    runs["curve"] = [[[0.1, 110], [0.14, 100]], [[1.9, 120], [1.96, 104]]]
    [(_, curves)] = summaries(plan, runs.assign(cpu_seconds=[0.15, 2.0]), [])
    by_step = dict(zip(STEPS, curves["curve_cost"]))
    assert [by_step[step] for step in (1, 50, 70)] == [115, 110, 102] and max(by_step) <= 150


def test_each_variant_has_a_colour_of_its_own():
    plan, runs = experiment({("own/a", name): [100] for name in "xyz"})
    runs["curve"] = [[[0.1, 100]]] * 3
    assert len({run.tags["mlflow.runColor"] for run, _ in summaries(plan, runs, [])}) == 3


def link_of_a_variant(folder):
    store = Store(folder, None, create=False)
    run = store.tagged([store.experiment("study")], SUMMARY)[-1]
    return run.tags["mlflow.note.content"].rpartition("](")[2].rstrip(")")


def assert_the_algorithms_are_compared(page):
    page.get_by_text("2 matching runs").wait_for()
    for figure in ("20", "30", "50"):  # two costs and a gap
        page.get_by_role("gridcell", name=figure, exact=True).wait_for()


def test_the_interface_opens_on_a_comparison_of_the_runs_in_use(study, page):
    server = start("ui", "--port", port := free_port(), f"output_dir={study}")
    try:
        address = next(line.split()[1] for line in server.stdout if line.startswith("Open"))
        page.set_default_timeout(60_000)
        page.goto(address)
        assert_the_algorithms_are_compared(page)  # of `reused`, which made no run itself
        page.get_by_role("link", name="Experiments").first.click()
        page.get_by_role("link", name="study").click()
        with page.expect_popup() as opened:
            page.get_by_role("link", name="Compare the algorithms").click()
        page = opened.value
        page.set_default_timeout(60_000)
        assert_the_algorithms_are_compared(page)

        page.get_by_test_id("saved-views-trigger").click()
        page.get_by_text("Single runs").last.click()
        page.get_by_text("4 matching runs").wait_for()  # the two of the earlier command are not
        page.goto(f"{page.url}&compareRunsMode=CHART")
        ends = "[...document.querySelectorAll('.js-plotly-plot')].flatMap(p => p.data ?? [])"
        ends += ".filter(t => t.type != 'bar').map(t => t.y.at(-1))"
        page.wait_for_function(f"{ends}.length")
        assert set(page.evaluate(ends)) >= {20, 30}

        page.goto(address.partition("#")[0] + link_of_a_variant(study))
        page.get_by_text("Displaying Runs from").wait_for()
        page.get_by_role("link", name="plain seed").first.wait_for()
    finally:
        os.kill(server.pid, signal.SIGTERM)
        server.communicate(timeout=60)
    wait_until(lambda: not listening(port))
