"""A whole tuning: its checks, its trials, and the parameter set that it writes."""

import pytest
import yaml
from support import plugin, read_csv, two_customers

import lrp
from lrp.lab.plan import planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of
from lrp.lab.plan.options import Library
from lrp.lab.run.experiment import open_store
from lrp.lab.run.tasks import INFEASIBLE, OK, RunOutcome
from lrp.lab.store.database import Store
from lrp.lab.tuning.study import Tuning
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import find


@pytest.mark.parametrize("strategy", ["optuna", "one-at-a-time"])
def test_tuning_finds_the_good_value_and_writes_a_set_that_loads(cli, tmp_path, strategy):
    body = "if parameters.knob >= 7: return lrp.Solution([lrp.Route(0, 0, [0, 1])])"
    algorithm = plugin(tmp_path, "mine", body, knob=1, idle="a")
    (tmp_path / "space.yaml").write_text("knob: {low: 0, high: 10}\nidle: [a, b]\n")
    held_out = two_customers(tmp_path / "held")
    (held_out / "vehicles.csv").write_text("capacity\n6\n")
    words = (
        "tune",
        f"algorithm={algorithm}",
        f"instances={two_customers(tmp_path / 'two')}",
        "space=space.yaml",
        f"strategy={strategy}",
        "trials=8",
    )
    assert "both a training and a test" in cli(*words, "test=two").err
    assert cli(*words, "test=held", "out=tuned.yaml").status == 0
    assert yaml.safe_load((tmp_path / "tuned.yaml").read_text())["mine"]["knob"] >= 7
    runs = read_csv(tmp_path / "outputs/tune-mine/runs.csv")
    assert [(r["instance"], r["variant"], r["cost"]) for r in runs] == [
        ("held", "defaults", "30"),
        ("held", "tuned", "20"),
    ]
    assert "cost 20.00" in cli("solve", "held", "--algorithm", algorithm, "params=tuned.yaml").out
    assert (
        "0 to do" in cli("run", f"algorithm={algorithm}", "instances=held", "params=tuned.yaml").err
    )


@pytest.fixture
def tuning(tmp_path, monkeypatch):
    """Builds a tuning of lns on two customers, of whom one has a time window."""
    monkeypatch.chdir(tmp_path)
    customers = "id,x,y,demand,window_start,window_end\na,3,4,1,0,99\nb,6,8,1,,\n"
    (two_customers(tmp_path / "windows") / "customers.csv").write_text(customers)
    (tmp_path / "windows/vehicles.csv").write_text("capacity,speed\n5,1\n")
    two_customers(tmp_path / "held")

    def build(text, *words, **options):
        (tmp_path / "space.yaml").write_text(text)
        usual = {"space": "space.yaml", "test": "held", "strategy": "one-at-a-time"}
        return Tuning(Library(), ["instances=windows", *words], **usual | options)

    return build


def in_force(parameters):
    """The values with which lns searches on an instance with time windows."""
    return vars(find("lns").parameters("vrptw", parameters).under(["windows"]))


class Judge:
    """Stands in for the workers, so that no search decides which trial is best.

    It answers with the cheaper plan if it `likes` the values in force, and else with the dearer.
    """

    def __init__(self, likes):
        self.likes = likes
        self.tasks = []

    def run(self, tasks):
        for task in tasks:
            self.tasks.append(task)
            liked = self.likes(in_force(task.parameters))
            routes = [[0, 0, [0, 1]]] if liked else [[0, 0, [0]], [0, 0, [1]]]
            yield task, RunOutcome(OK, routes=routes)


def key_of_run(*words):
    _, [job] = planning.plan(points_of(Command(["instances=windows", *words])))
    return job.task.key


@pytest.mark.parametrize(
    ("space", "strategy", "best"),
    [
        ("hot: [2, 3]", "one-at-a-time", {"hot": 3}),  # which the profile sets
        ("racers: [2, 3]\nhot: [2]", "one-at-a-time", {"racers": 3}),  # and which it does not
        ("profiles: [{windows: {hot: 2}}, {windows: {hot: 3}}]", "one-at-a-time", {"hot": 3}),
        ("profiles: [{windows: {hot: 2}}, {windows: {hot: 3}}]", "optuna", {"hot": 3}),
    ],
)
@pytest.mark.filterwarnings("error::UserWarning")
def test_lns_starts_from_its_profile_and_the_written_set_repeats_the_best_trial(
    tuning, tmp_path, space, strategy, best
):
    judge = Judge(likes=lambda values: best.items() <= values.items())
    written = tuning(space, strategy=strategy, trials=5).search(Store(tmp_path, None), judge)
    bundled = parameter_set("lns")["lns"]
    defaults = bundled | bundled["profiles"]["windows"] | {"profiles": {}}

    first = judge.tasks[0]
    assert first.instance.scheduled and in_force(first.parameters) == defaults
    assert first.key == key_of_run()

    winner = next(task for task in judge.tasks if judge.likes(in_force(task.parameters)))
    assert winner.key == key_of_run(f"params={written}") != first.key
    assert in_force(yaml.safe_load(written.read_text())["lns"]) == defaults | best


def test_the_trials_of_lns_cost_what_solve_gives_with_the_same_values(cli, tmp_path):
    (tmp_path / "space.yaml").write_text("mean_removed: [2]")
    source = "samples/vrptw-12"
    words = f"instances={source}", "test=samples/clrp-12", "iterations=30", "runner.n_jobs=1"
    said = cli("tune", *words, "space=space.yaml", "strategy=one-at-a-time", "out=tuned.yaml")
    assert said.status == 0

    def cost(params):
        return lrp.solve(lrp.read(source), iterations=30, params=params).cost

    trials = {row["cost"] for row in Store(tmp_path / "outputs", None).runs(None).values()}
    default, other = cost(None), cost({"mean_removed": 2})
    assert {default, other} <= trials and cost("tuned.yaml") == min(default, other)


@pytest.mark.parametrize(
    ("space", "words", "options", "message"),
    [
        ("hot: [2]", [], {"space": None}, "give the values to try with space="),
        ("hot: [2]", [], {"strategy": "optima"}, "Did you mean 'optuna'"),
        ("hot: [2]", [], {"trials": 0}, "trials is 0"),
        ("hot: [2]", [], {"out": "best.txt"}, "must end in .yaml"),
        ("hot: [2]", [], {"test": None}, "no instance to hold out"),
        ("hot: [2]", ["instances=held", "algorithm=[lns,gsa]"], {}, "one algorithm at a time"),
        ("tail_rate: [2, 3]", [], {}, "tail_rate is 2, but it must be between 0 and 1"),
        ("profiles: {low: 1, high: 2}", [], {}, "profiles is 1.0; write as in"),
        ("profiles: [windows]", [], {}, "profiles is 'windows'; write as in"),
        ("profiles: [{window: {hot: 2}}]", [], {}, "Did you mean 'windows'"),
        ("profiles: {windows: {hot: [1, 2]}}", [], {}, "profiles: expected a list of choices"),
        ("profiles.windows.hot: [1, 2]", [], {}, "unknown parameter 'profiles.windows.hot'"),
    ],
)
def test_a_tuning_that_cannot_work_is_refused_before_any_run(
    tuning, space, words, options, message
):
    with pytest.raises(lrp.InputError, match=message):
        tuning(space, *words, **options)


def test_a_refused_value_is_not_run_and_the_search_goes_on(tuning, tmp_path, capsys):
    judge = Judge(likes=lambda values: values["tail_rate"] == 1)
    written = tuning("tail_rate: [2, 1]").search(Store(tmp_path, None), judge)
    assert [task.parameters["tail_rate"] for task in judge.tasks[1:]] == [1]
    assert yaml.safe_load(written.read_text())["lns"]["tail_rate"] == 1
    said = capsys.readouterr().err
    assert "trial 1: no result  tail_rate=2" in said and f"trial 2: {20 / 30:.5f}" in said


def test_no_set_is_written_if_no_trial_finds_a_plan(tuning, tmp_path):
    class Hopeless:
        def run(self, tasks):
            return [(task, RunOutcome(INFEASIBLE)) for task in tasks]

    with pytest.raises(lrp.InputError, match="no trial solved all training instances"):
        tuning("hot: [2]", out="best.yaml").search(Store(tmp_path, None), Hopeless())
    assert not (tmp_path / "best.yaml").exists()


def test_with_no_output_dir_the_set_goes_where_the_store_does(tuning, tmp_path):
    untold = tuning("hot: [2]", "output_dir=null")
    store = open_store(untold.config)
    written = untold.search(store, Judge(likes=lambda _: True))
    assert written == store.folder / "tune-lns/params.yaml" and tmp_path in written.parents
