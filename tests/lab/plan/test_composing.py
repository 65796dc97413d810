"""Hydra's features, as its users know them."""

import re

import pytest
import yaml
from support import plugin, read_csv, two_customers

import lrp
from lrp.lab.plan import planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import configure, points_of
from lrp.lab.plan.options import Library

ONE = "instances=samples/clrp-12"


def planned(*words):
    return planning.plan(points_of(Command(words, multirun=True)))


@pytest.fixture
def study(tmp_path):
    plugin(tmp_path, "mine", "", restarts=0)
    two_customers(tmp_path / "two")
    (path := tmp_path / "study.yaml").write_text(
        "instances: [two]\niterations: 7\n"
        "variants:\n  - algorithm: mine.yaml\n    params:\n      restarts: ${iterations}\n"
    )
    return f"experiment={path}"


def test_interpolations_follow_the_overrides(study):
    _, jobs = planned(study, "iterations=1,50")
    assert [job.task.parameters["restarts"] for job in jobs] == [1, 50]


def test_resolvers_work_on_the_command_line(monkeypatch):
    monkeypatch.setenv("WHICH", "gsa")
    words = (
        "name=at-${now:%Y}",
        "algorithm=${oc.env:WHICH}",
        "instances=${oc.env:NONE,samples/clrp-12}",
    )
    plan, _ = planned(*words)
    assert re.fullmatch(r"at-\d{4}", plan.name)
    assert [(cell.label, cell.instance) for cell in plan.cells] == [("gsa", "clrp-12")]


@pytest.mark.parametrize(
    ("word", "labels"),
    [
        ("algorithm=glob(g*vns)", ["gtvns", "gvns"]),
        ("algorithm=glob([g*vns,lns],exclude=gvns)", ["gtvns", "lns"]),
        ("algorithm=choice(gsa,lns)", ["gsa", "lns"]),
        ("params.racers=range(2,4)", ["lns racers=2", "lns racers=3"]),
        ("params.racers=choice(2,5)", ["lns racers=2", "lns racers=5"]),
    ],
)
def test_sweeps(word, labels):
    assert [cell.label for cell in planned(ONE, word)[0].cells] == labels


@pytest.mark.parametrize(
    ("words", "key", "value"),
    [
        (["experiment=peers", "~time_limit"], "time_limit", None),
        (["experiment=demo", "~seeds"], "seeds", [1]),
        (["+experiment=demo", "+time_limit=3"], "time_limit", 3),
        (["++seeds=[4]"], "seeds", [4]),
        (["+budget=3", "time_limit=${budget}"], "time_limit", 3),
        (["params.racers=3", "name=r${params.racers}"], "name", "r3"),
        (["name=007"], "name", "007"),
    ],
)
def test_adding_and_deleting_keys(words, key, value):
    assert configure(*words)[key] == value


def test_an_added_key_that_nothing_uses_is_refused():
    with pytest.raises(lrp.InputError, match=r"nothing uses cooling.*params\.cooling="):
        configure("+cooling=0.5")


@pytest.mark.parametrize(
    "words",
    [
        ["problem.name=mine"],
        ["instances.sources=[samples/clrp-12]"],
        ["table={title: mine}"],
        ["+overrides.racers=2"],
        ["+budget=3", "time_limit=${oc.select:budget,5}"],
    ],
)
def test_a_key_that_is_read_is_not_taken_for_unused(words):
    assert configure(*words) != configure()


@pytest.mark.parametrize(
    ("words", "key"),
    [
        (["+cooling=0.5,0.9"], "cooling"),
        (["+problem.rate=1,2"], "problem.rate"),
        (["+b=1,2", "+budget=3,4", "time_limit=${budget}"], "b"),
        (["+b=1,2", "table.title=${b}"], "b"),
        (["seconds_per_customer=1,2", "time_limit=3"], "seconds_per_customer"),
        (["cpu_index=1000,2000"], "cpu_index"),
    ],
)
def test_a_swept_key_that_changes_no_run_is_refused(words, key):
    with pytest.raises(lrp.InputError, match=f"nothing uses the swept key {key}:"):
        planned(ONE, *words)


def test_a_swept_key_may_matter_to_one_algorithm_alone():
    _, jobs = planned(ONE, "algorithm=[gsa,lns]", "params.racers=2,3")
    assert [job.task.algorithm.name for job in jobs] == ["gsa", "lns", "lns"]


def test_a_defaults_list(tmp_path):
    (tmp_path / "base.yaml").write_text("seeds: [8]\ntime_limit: 4\n")
    (tmp_path / "top.yaml").write_text(
        "# @package _global_\ndefaults:\n  - demo\n  - base\n  - override /algorithm: gsa\n"
        "  - override /params: repaired\n  - /runner: slurm\n  - _self_\ntime_limit: 2\n"
    )
    config = configure(word := f"experiment={tmp_path}/top.yaml")
    assert (config["seeds"], config["time_limit"], config["name"]) == ([8], 2, "top")
    assert config["variants"] == [{"algorithm": "gsa"}] and config["runner"]["backend"] == "slurm"
    assert config["params"]["gsa"] and not configure(word, "params=paper")["params"]
    assert configure(word, "runner=joblib")["runner"]["n_jobs"] == -1


def test_a_group_of_the_users_own(tmp_path):
    (tmp_path / "budget").mkdir()
    (tmp_path / "budget/short.yaml").write_text("# @package _global_\ntime_limit: 3\n")
    assert configure("+budget=short", library=Library(tmp_path))["time_limit"] == 3


def test_a_primary_file_of_the_users_own(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text(
        "defaults: [config, {experiment: demo}, _self_]\nseeds: [9]\n"
    )
    config = yaml.safe_load(cli("run", "--config-name", "mine", "--resolve", "iterations=2").out)
    assert (config["seeds"], config["iterations"], len(config["variants"])) == ([9], 2, 4)


@pytest.mark.parametrize(("name", "seeds"), [("mine.yaml", [9]), ("mine", [9]), ("config", [1])])
@pytest.mark.slow
def test_a_primary_file_is_looked_for_in_the_configuration_folder(tmp_path, name, seeds):
    (tmp_path / "mine.yaml").write_text("seeds: [9]\n")
    [point] = points_of(Command([], Library(tmp_path), config_name=name))
    assert point.config["seeds"] == seeds


def test_a_configuration_folder_must_exist(tmp_path):
    with pytest.raises(lrp.InputError, match="nowhere: there is no such configuration folder"):
        Library(tmp_path / "nowhere")


def test_a_pattern_chooses_among_benchmark_sets_and_subsets():
    assert {"prodhon", "cordeau-100"} <= set(Library().options_of("instances"))
    assert "prodhon" not in Library().options_of("algorithm")


@pytest.mark.slow
def test_a_typed_parameter_leaves_the_rest_of_its_section(tmp_path):
    (tmp_path / "set.yaml").write_text("gsa: {cooling: 0.7, temperature: 50}\n")
    _, [job] = planned(
        ONE, "algorithm=gsa", f"params={tmp_path}/set.yaml", "params.gsa.cooling=0.5"
    )
    assert (job.task.parameters["cooling"], job.task.parameters["temperature"]) == (0.5, 50)


@pytest.mark.slow
def test_a_key_that_a_saved_sweep_varies_cannot_be_set_again(tmp_path):
    (tmp_path / "config.yaml").write_text(planned(ONE, "time_limit=1,2")[0].config)
    with pytest.raises(lrp.InputError, match="the experiment sweeps time_limit itself"):
        planned(f"experiment={tmp_path}/config.yaml", "time_limit=3")


@pytest.mark.parametrize("flags", [["--cfg"], ["--cfg", "job"], ["-c"]])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_cfg_in_any_position(cli, study, flags, place):
    words = [study, "iterations=3"]
    assert "restarts: ${iterations}" in cli("run", *words[:place], *flags, *words[place:]).out


def test_resolve_and_info(cli, study):
    assert "restarts: 3" in cli("run", "--cfg", "--resolve", study, "iterations=3").out
    assert "experiment/study_" in cli("run", "--info", "defaults-tree", study).out
    assert "Config search path" in cli("run", "--info", study).out


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("hydra/launcher=joblib", "runner="),
        ("+hydra/sweeper=optuna", "lrp tune"),
        ("hydra.run.dir=here", "output_dir="),
        ("time_limit=interval(1,2)", "lrp tune"),
        ("time_limit=${nothing}", "time_limit"),
        ("algorithm=glob(none*)", "no values"),
        ("cooling=0.5", "params.cooling="),
        ("hydra=quiet", "lrp starts the runs itself"),
        ("runner.n_jobs=1,2", "one runner and one store"),
        ("seeds=range(20000)", "at most 10,000 points"),
        ("~seeds=[7]", "cannot compose the configuration"),
        ("problem=[clrp,lrph]", "problem takes one value"),
        pytest.param(
            "problem.parameters=5", "problem.parameters must be lines of", marks=pytest.mark.slow
        ),
        pytest.param("sweep=[5]", "each entry of sweep must be lines of", marks=pytest.mark.slow),
    ],
)
def test_what_cannot_work_says_what_does(word, message):
    with pytest.raises(lrp.InputError, match=message):
        planned(ONE, word)


@pytest.mark.parametrize(
    "words",
    [
        ["experiment=demo", "params.cooling=0.5", "only=[lrph-12]", "table.title='a \\${b}'"],
        [ONE, "algorithm=gsa,lns", "seed=1,2", "time_limit=1,2"],
        [ONE, "algorithm=hgts", "params=paper,repaired", "params.tenure_max=10,11", "name=1e3"],
        [ONE, "experiment=thesis-table-3.4", "algorithm=lns"],
    ],
)
def test_config_yaml_gives_the_same_plan(tmp_path, words):
    plan, _ = planned(*words)
    (tmp_path / "config.yaml").write_text(plan.config)
    again, _ = planned(f"experiment={tmp_path}/config.yaml")
    assert (again.name, again.cells, again.table) == (plan.name, plan.cells, plan.table)


def test_the_folders_config_repeats_a_sweep(cli, study, tmp_path):
    assert cli("run", "-m", study, "iterations=1,50", "runner.n_jobs=1").status == 0
    first = read_csv(tmp_path / "outputs/study/runs.csv")
    assert "2 in the store, 0 to do" in cli("run", "experiment=outputs/study/config.yaml").err
    assert read_csv(tmp_path / "outputs/study/runs.csv") == first


def test_config_yaml_holds_no_password():
    assert "secret" not in planned(ONE, "tracking.uri=https://me:secret@127.0.0.1/")[0].config
