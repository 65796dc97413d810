"""What people do to a store in MLflow, and several stores."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from support import plugin, read_csv, two_customers

import lrp
from lrp.cli.main import main
from lrp.lab.run.tasks import FAILED, OK, RunOutcome
from lrp.lab.store.database import Store
from lrp.lab.store.entries import new_run, outcome_tags
from lrp.lab.store.merging import plans_of
from lrp.lab.store.runs import UNUSED
from lrp.lab.store.sqlite_file import SqliteFile


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The experiment `second` reuses the two runs of `first`."""
    folder = tmp_path_factory.mktemp("made")
    words = [
        f"algorithm={plugin(folder, 'mine', '')}",
        f"instances={two_customers(folder / 'two')}",
    ]
    words += ["seeds=[1,2]", "runner.n_jobs=1"]
    for name in ("first", "second"):
        assert main(["run", *words, f"name={name}", f"output_dir={folder}/outputs"]) == 0
    return folder, words


@pytest.fixture
def api(made, tmp_path):
    shutil.copytree(made[0] / "outputs", tmp_path / "outputs")
    return SqliteFile(tmp_path / "outputs/mlflow.db").api


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return sorted(database.iterdump())


def a_run(api):
    return api.search_runs(["1"], "params.seed = '1'")[0].info.run_id


@pytest.mark.parametrize(
    ("blow", "message"),
    [
        (lambda api: api.delete_experiment("1"), "'first' was deleted; restore it"),
        (lambda api: api.delete_run(a_run(api)), "it was deleted"),
        (lambda api: api.delete_tag(a_run(api), "status"), "tag status"),
        (lambda api: api.delete_tag(a_run(api), "lrp.routes.0"), "tag lrp.routes"),
        (lambda api: api.delete_tag(a_run(api), "lrp.curve.0"), "tag lrp.curve"),
        (lambda api: api.delete_tag(a_run(api), "lrp.key"), "their tags, were deleted"),
        (lambda api: api.delete_tag(a_run(api), "lrp.method"), "their tags, were deleted"),
        (lambda api: api.delete_experiment_tag("2", "lrp.plan"), "a tag lrp.plan"),
    ],
)
def test_a_deletion_is_explained_and_overwrites_nothing(cli, api, tmp_path, blow, message):
    before = (tmp_path / "outputs/second/runs.csv").read_bytes()
    blow(api)
    for command in ("table", "report"):
        said = cli(command, "second")
        assert said.status == 2 and message in said.err
    assert (tmp_path / "outputs/second/runs.csv").read_bytes() == before


def test_deleted_runs_are_done_again(cli, api, made):
    api.delete_experiment("1")
    said = cli("run", *made[1], "name=second")
    assert said.status == 0 and "2 runs are done again" in said.err
    assert cli("table", "second").status == 0
    assert "or give another name=" in cli("run", *made[1], "name=first").err


def test_the_format_tag_is_not_needed_to_find_runs(cli, api):
    api.delete_experiment_tag("1", "lrp.format")
    assert cli("table", "second").status == 0


def test_a_renamed_experiment_writes_nothing_outside(cli, api, tmp_path):
    api.rename_experiment("2", "../x")
    said = cli("table", "../x")
    assert said.status == 2 and "rename the experiment in MLflow" in said.err
    assert "cannot name" in cli("merge", "outputs", "output_dir=all").err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["all", "outputs"]


def test_only_the_runs_outside_the_latest_plan_are_marked_as_unused(cli, api, made):
    def unused_seeds():
        marked = api.search_runs(["1"], f"tags.`{UNUSED}` = 'true' and params.seed LIKE '%'")
        return [run.data.params["seed"] for run in marked]

    assert cli("run", *made[1], "name=first", "seeds=[2]").status == 0
    assert unused_seeds() == ["1"]
    assert cli("run", *made[1], "name=first", "seeds=[1]").status == 0
    assert unused_seeds() == ["2"]


def test_two_commands_may_take_the_same_tags_off(api, tmp_path):
    api.set_tag(a_run(api), UNUSED, "true")
    api.set_experiment_tag("1", "old", "view")
    store = Store(tmp_path / "outputs", None)
    experiment = store.experiment("first")
    runs = store.tagged([experiment], UNUSED)
    for _ in range(2):  # the second time, with what was read before the first
        store.untag_runs(runs, UNUSED)
        store.untag_experiment(experiment, "old")
    assert runs and not store.tagged([experiment], UNUSED)
    assert "old" not in store.experiment("first").tags


def test_merging_keeps_each_key_once_and_can_be_repeated(cli, api, made, tmp_path):
    assert cli("run", *made[1], "name=first", "seeds=[2,3]", "output_dir=far").status == 0
    far = Store(tmp_path / "far", None)
    far.tag_runs(far.tagged(far.experiments(), "lrp.key"), "lrp.provenance.cpu", "Far CPU")
    words = ("merge", "outputs", "far/mlflow.db", "output_dir=all")
    said = cli(*words)
    assert said.status == 0 and "1 of its 2 runs were new" in said.out

    runs = lrp.load_runs("first", "all")
    assert runs["seed"].tolist() == [1, 2, 3]
    assert (runs["cpu"] == "Far CPU").tolist() == [False, False, True]
    store = Store(tmp_path / "all", None)
    assert len(store.tagged(store.experiments(), "lrp.key")) == 3
    assert "different CPUs" in (tmp_path / "all/first/instances.md").read_text()
    assert len(read_csv(tmp_path / "all/second/runs.csv")) == 2

    before = dump(tmp_path / "all/mlflow.db")
    assert cli(*words).status == 0 and dump(tmp_path / "all/mlflow.db") == before


def test_merging_fails_if_it_leaves_tables_out_of_date(cli, api):
    api.delete_run(a_run(api))
    said = cli("merge", "outputs")
    assert said.status == 2 and "not up to date:\n  " in said.err and "it was deleted" in said.err


def test_merging_does_not_mix_two_codes_under_one_label(cli, api, made, tmp_path):
    other = plugin(tmp_path, "mine", "return lrp.Solution([lrp.Route(0, 0, [0, 1])])")
    cli("run", *made[1], f"algorithm={other}", "name=first", "seeds=[3]", "output_dir=far")
    assert "other code" in cli("merge", "outputs", "far", "output_dir=all").err
    assert lrp.load_runs("first", "all")["cost"].tolist() == [30, 30]
    assert "no such file" in cli("merge", "nowhere", "output_dir=new").err


def test_merging_passes_over_the_plan_of_a_deleted_experiment(api, tmp_path):
    api.delete_experiment("1")
    assert [plan.name for plan in plans_of(Store(tmp_path / "outputs", None))] == ["second"]


@pytest.mark.parametrize(
    ("name", "message"), [("frist", "Did you mean 'first'"), ("second", "restore -x 2")]
)
def test_an_experiment_that_is_not_there_is_explained(api, tmp_path, name, message):
    api.delete_experiment("2")
    with pytest.raises(lrp.InputError, match=message):
        Store(tmp_path / "outputs", None).load_plan(name)


def test_a_store_of_a_later_format_is_refused(api, tmp_path):
    api.set_experiment_tag("1", "lrp.format", "2")
    with pytest.raises(lrp.InputError, match="written by a later release"):
        Store(tmp_path / "outputs", None)


def test_a_file_may_be_named_by_its_address(api, tmp_path):
    store = Store(tmp_path / "elsewhere", f"sqlite:///{tmp_path}/outputs/mlflow.db")
    assert [experiment.name for experiment in store.experiments()] == ["second", "first"]
    assert not (tmp_path / "elsewhere").exists()


def test_what_mlflow_refuses_is_passed_on_with_the_stores_name(api, tmp_path):
    store = Store(tmp_path / "outputs", None)
    with pytest.raises(lrp.InputError, match=r"mlflow\.db: .*Invalid experiment name"):
        store.save_plan("", {})
    experiment = store.experiment("first")
    api.delete_experiment(experiment.id)
    with pytest.raises(lrp.InputError, match=r"mlflow\.db: .*'active' state"):
        store.untag_experiment(experiment, "lrp.plan")


def test_the_first_finished_run_of_a_key_counts_and_a_deleted_failure_does_not(tmp_path):
    store = Store(tmp_path, None)
    history = [("a", FAILED), ("a", OK), ("a", OK), ("a", FAILED), ("b", FAILED)]
    for number, (key, status) in enumerate(history, 1):
        tags = outcome_tags(RunOutcome(status)) | {"lrp.key": key, "lrp.method": "m"}
        store.add("study", new_run(key, tags, {}, {"number": number})._replace(ended=number), {})
    rows = store.runs(["m"])
    assert {key: row["number"] for key, row in rows.items()} == {"a": 2, "b": 5}
    SqliteFile(tmp_path / "mlflow.db").api.delete_run(rows["b"]["run_id"])
    assert list(store.runs(["m"])) == ["a"]
