"""Whole studies on the samples: workers, own methods and sweeps."""

import json

import pytest
from support import ALGORITHMS, ROOT, plugin, read_csv, two_customers

import lrp
from lrp.lab.store.database import Store
from lrp.lab.store.runs import RunPlan, runs_frame

NEAREST, SWEEP = ROOT / "examples/plugin/nearest.yaml", ROOT / "examples/external/sweep.yaml"


def test_one_worker_and_two_give_the_same_routes(cli, tmp_path):
    routes = []
    for workers in (1, 2):
        said = cli(
            "run",
            "experiment=demo",
            "only=[lrph-30]",
            "seeds=[1,2]",
            f"runner.n_jobs={workers}",
            f"output_dir=out {workers}",
        )
        assert said.status == 0 and "generated instances" in said.out
        store = Store(tmp_path / f"out {workers}", None)
        plan = RunPlan.load(store, "demo")
        routes.append(runs_frame(plan, plan.stored_runs(store))["routes"].tolist())
    assert routes[0] == routes[1] and len(routes[0]) == 7
    assert cli("check", "samples/lrph-30", "out 1/demo/solutions/samples/lrph-30.json").status == 0


def test_every_bundled_algorithm_runs_in_a_worker(cli, tmp_path):
    words = f"algorithm=[{','.join(ALGORITHMS)}]", f"instances={two_customers(tmp_path / 'two')}"
    assert cli("run", *words, "time_limit=0.2", "name=all", "runner.n_jobs=1").status == 0
    assert set(lrp.load_runs("all")["algorithm"]) == set(ALGORITHMS)


def test_the_example_plugin_in_a_sweep(cli, tmp_path):
    said = cli(
        "run",
        "-m",
        f"algorithm={NEAREST}",
        "instances=samples/clrp-*",
        "params.restarts=1,20",
        "name=mine",
        "output_dir=100% (a?b#c), é",
    )
    assert said.status == 0 and "by swept value" in said.out
    few, many = read_csv(tmp_path / "100% (a?b#c), é/mine/sweep.csv")
    assert (few["params.restarts"], many["params.restarts"]) == ("1", "20") and float(
        many["gap"]
    ) < float(few["gap"])
    runs = lrp.load_runs("mine", "100% (a?b#c), é")
    assert len(runs) == 6 and runs["cpu"].all() and runs["curve"].map(len).all()


def test_the_example_program(cli):
    assert cli("run", f"algorithm={SWEEP}", "instances=samples/hfvrp-30", "name=theirs").status == 0
    (run,) = lrp.load_runs("theirs").itertuples()
    assert run.cost == lrp.solve(lrp.read("samples/hfvrp-30"), SWEEP).cost
    assert (
        "cannot handle several depots" in cli("solve", "samples/clrp-12", "--algorithm", SWEEP).err
    )


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import sys; sys.exit(sys.argv[1])", "status 1: $(id); `x` y"),
        ("pass", "no solution file"),
        ("open('solution.json', 'w').write('[')", "bad solution.json"),
    ],
)
def test_a_failing_program_is_reported_and_no_shell_sees_its_words(cli, tmp_path, code, cause):
    content = {
        "command": ["{python}", "-c", code, "{text}"],
        "parameters": {"text": "$(id); `x` y"},
    }
    (tmp_path / "broken.yaml").write_text(json.dumps(content))
    said = cli("solve", "samples/clrp-12", "--algorithm", "broken.yaml")
    assert said.status == 1 and cause in said.err


def test_exact_after_a_plugin_that_gave_highs_more_threads(cli, tmp_path):
    body = "import highspy\nh = highspy.Highs()\nh.setOptionValue('threads', 3)\n"
    first = plugin(tmp_path, "mine", body + "h.addBinary(-1)\nh.run()")
    words = f"algorithm=[{first},exact]", f"instances={two_customers(tmp_path / 'two')}"
    assert cli("run", *words, "name=both", "runner.n_jobs=1").status == 0
    assert lrp.load_runs("both")["cost"].tolist() == [30, 20]


def test_a_plugin_that_raises_is_given_its_file_and_line(cli, tmp_path):
    mine = plugin(tmp_path, "mine", "import json\njson.loads('[')")
    said = cli("solve", "samples/clrp-12", "--algorithm", mine)
    assert said.status == 1 and "(mine.py, line 6)" in said.err


def test_the_peer_returns_where_vehicles_are_barred(cli, mirror):
    words = ("instances=sdvrptw/PR04", "algorithm=pyvrp", "iterations=300", "runner.hard_limit=60")
    assert cli("run", *words).status == 0
