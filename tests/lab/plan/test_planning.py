from dataclasses import replace
from importlib import metadata

import pytest
from support import ROOT, plugin, two_customers

import lrp
from lrp.lab.plan import planning
from lrp.lab.plan.composing import Command
from lrp.lab.plan.config import points_of
from lrp.lab.plan.options import Library
from lrp.solving.registry import find

EXPERIMENTS = sorted(path.stem for path in (ROOT / "experiments").glob("*.yaml"))
SAMPLE_OF = {
    "thesis-table-4": "mdvrp",
    "thesis-study-eltg": "mdvrp",
    "thesis-study-reset": "mdvrp",
    "thesis-study-readings-eltg": "mdvrp",
    "hfvrp": "hfvrp",
    "peers": "mdvrp",
    "lrph": "lrph",
}


def planned(*words, multirun=False, folder=None):
    return planning.plan(points_of(Command(list(map(str, words)), Library(folder), multirun)))


def keys(*words):
    return {job.task.key for job in planned(*words)[1]}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_plans(name):
    problem = next((kind for start, kind in SAMPLE_OF.items() if name.startswith(start)), "clrp")
    plan, jobs = planned(f"experiment={name}", f"instances=samples/{problem}-12")
    assert plan.name == name and plan.table["title"] and jobs


@pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")
def test_table_2_has_540_runs_and_36_initial_solutions(mirror):
    assert len(keys("experiment=lrph-table-2")) == 540 + 36
    assert len(keys("experiment=lrph-table-2", "only=[3-1,3-9]", "seeds=[1,2]")) == 2 * (3 * 2 + 1)
    assert len(keys("instances=tuzun", "only=[111112]")) == 1


def test_the_hfvrp_and_its_parameters_also_hold_for_one_vehicle_type():
    one = "instances=samples/cvrp-12", "algorithm=gts"
    assert keys("problem=hfvrp", *one) == keys("problem=cvrp", *one) == keys(*one)
    with pytest.raises(lrp.InputError, match="problem=cvrp, but samples/hfvrp-12 is hfvrp"):
        keys("problem=cvrp", "instances=samples/hfvrp-12")
    gsa = replace(find("gsa"), paper={"default": "thesis", "hfvrp": "lrph"})
    assert gsa.parameters("cvrp", {}) == gsa.parameters("hfvrp", {}) != gsa.parameters("clrp", {})


def test_tables_that_need_the_same_runs_share_them():
    one = "instances=samples/clrp-12"
    assert keys("experiment=thesis-table-2.2", one) < keys("experiment=thesis-table-3.3", one)


@pytest.mark.parametrize(
    "change",
    [
        "params.cooling=0.5",
        "algorithm.cooling=0.5",
        "params.gsa.cooling=0.5",
        "params=lrph",
        "seeds=[2]",
        "time_limit=3",
        "iterations=9",
        "rounding=round",
    ],
)
def test_whatever_could_change_a_result_changes_the_key(change):
    base = "instances=samples/clrp-12", "algorithm=gsa"
    assert keys(*base).isdisjoint(keys(*base, change))
    assert keys(*base) == keys(*base, "params.temperature=1e3", "runner.n_jobs=1", "name=other")


def test_a_module_that_a_plugin_imports_is_part_of_its_code(tmp_path):
    (tmp_path / "helper_of_mine.py").write_text("X = 1\n")
    words = (
        f"algorithm={plugin(tmp_path, 'mine', 'import helper_of_mine')}",
        f"instances={two_customers(tmp_path / 'two')}",
    )
    before = keys(*words)
    (tmp_path / "helper_of_mine.py").write_text("X = 2\n")
    assert before.isdisjoint(keys(*words))


def test_a_sweep_is_one_plan():
    words = (
        "problem=clrp",
        "instances=samples/clrp-12",
        "algorithm=hgts,gtvns",
        "params.tenure_max=range(10,12)",
    )
    labels = [cell.label for cell in planned(*words, multirun=True)[0].cells]
    assert labels == [
        f"{name} tenure_max={value}" for name in ("hgts", "gtvns") for value in (10, 11)
    ]


@pytest.mark.parametrize("name", ["a b", "año (2), [x]", "it's #1 & a=b", "${x}"])
@pytest.mark.parametrize("form", ["{}", "[{}]", '"{}"'])
def test_a_path_is_taken_as_it_is(tmp_path, name, form):
    plan, _ = planned("instances=" + form.format(two_customers(tmp_path / name)))
    assert [cell.instance for cell in plan.cells] == [name]


def test_a_folder_of_the_users_own_options(tmp_path):
    for group in ("algorithm", "experiment"):
        (tmp_path / group).mkdir()
    plugin(tmp_path / "algorithm", "mine", "")
    two_customers(tmp_path / "experiment" / "two")
    (tmp_path / "experiment" / "study.yaml").write_text("instances: [two]\nvariants: [mine, lns]\n")
    assert [cell.label for cell in planned("experiment=study", folder=tmp_path)[0].cells] == [
        "mine",
        "lns",
    ]
    (tmp_path / "experiment" / "demo.yaml").write_text("seeds: [1]\n")
    with pytest.raises(lrp.InputError, match="name of a bundled experiment"):
        planned("experiment=demo", folder=tmp_path)


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("experiment=lrph-tabel-2", "Did you mean 'lrph-table-2'"),
        ("algorithm=gas", "Did you mean 'gsa'"),
        ("variants=[gas]", "Did you mean 'gsa'"),
        ("variants=gas", "Did you mean 'gsa'"),
        ("only=[lrph-13]", "Did you mean 'lrph-12'"),
        ("instances=prodon", "Did you mean 'prodhon'"),
        ("params.coolng=1", "Did you mean 'cooling'"),
        ("params=haco", "no section"),
        ("runner.njobs=1", "Did you mean 'runner.n_jobs'"),
        ("runner.n_jobs=many", "not a finite number"),
        ("runner=dask", "runner.address"),
        ("seeds=[a]", "seed"),
        ("seeds=1,2", "--multirun"),
        ("time_limit=-1", "above 0"),
        ("cpu_index=fast", "PassMark"),
        ("name=../up", "folder"),
        ("problem=mdvrp", "is lrph"),
        ("algorithm=eltg", "cannot handle"),
        ("oops", "key=value"),
    ],
)
def test_bad_settings_stop_before_anything_runs(cli, tmp_path, word, message):
    said = cli("run", "experiment=demo", word)
    assert said.status == 2 and message in said.err and not (tmp_path / "outputs").exists()


@pytest.mark.parametrize(
    ("change", "label"),
    [
        ("params=paper", "hgts"),
        ("params.tenure_max=12", "hgts"),
        ("params=repaired", "hgts repaired"),
        ("params.frequency_penalty=0.1", "hgts +frequency_penalty"),
    ],
)
def test_an_ingredient_that_the_paper_lacks_is_labelled(change, label):
    plan, _ = planned("algorithm=hgts", "instances=samples/clrp-12", change)
    assert [cell.label for cell in plan.cells] == [label]
    assert any("its paper lacks" in note for note in plan.table["notes"]) == (label != "hgts")


@pytest.mark.parametrize(
    ("library", "affected"),
    [("pyvrp", {"pyvrp"}), ("elkai", {"gsa"}), ("highspy", {"gsa", "lns"}), ("scipy", {"mine"})],
)
def test_a_new_version_of_a_solvers_library_gives_new_keys(
    tmp_path, monkeypatch, library, affected
):
    names = f"algorithm=[gsa,lns,pyvrp,{plugin(tmp_path, 'mine', 'import scipy')}]"

    def by_label():
        return {(c.label, c.key) for c in planned("instances=samples/mdvrp-12", names)[0].cells}

    before, version = by_label(), metadata.version
    monkeypatch.setattr(metadata, "version", lambda n: "99" if n == library else version(n))
    assert {label for label, _ in by_label() - before} == affected


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["seeds=[]"], "seeds: give at least one"),
        (["variants=[{algorithm:lns,lable:mine}]"], "Did you mean 'label'"),
        (["variants=[{algorithm:lns,grid:[1,2]}]"], "grid must give a list of values"),
        (["variants=[lns,{algorithm:gsa,label:lns}]"], "both called 'lns'"),
        (["algorithm=lns", "params.gsa.cooling=0.5"], "algorithm of this experiment 'gsa'"),
        (["workers=2", "runner=slurm"], "a run on a cluster has one core"),
        (["params.racers=2,2.0"], "nothing uses the swept key params.racers: .* the same runs$"),
        (["table.notes=mine"], "table.notes must be a list"),
        (["table.others=[nobody]"], "'nobody', which is no TABLE/METHOD"),
        (["reference=best-know"], "Did you mean 'best-known'"),
    ],
)
@pytest.mark.slow
def test_settings_that_give_no_sound_plan_are_refused(words, message):
    with pytest.raises(lrp.InputError, match=message):
        planned("instances=samples/clrp-12", *words, multirun=True)


@pytest.mark.slow
def test_a_grid_fills_in_the_published_column_if_there_is_one(tmp_path):
    (tmp_path / "grid.yaml").write_text(
        "instances: [samples/clrp-12]\nvariants:\n"
        "  - {algorithm: lns, grid: {racers: [2, 3]}, published: 'R{racers}'}\n"
        "  - {algorithm: lns, grid: {racers: [4]}, published: null}\n"
    )
    plan, _ = planned(f"experiment={tmp_path}/grid.yaml")
    assert [cell.published for cell in plan.cells] == ["R2", "R3", None]
    plan, _ = planned(f"experiment={tmp_path}/grid.yaml", "algorithm=gsa")
    assert plan.table["quoted"] == ["R2", "R3"]


@pytest.mark.slow
def test_an_experiment_gives_profiles_as_it_gives_any_other_parameter(tmp_path):
    def parameters(text):
        (tmp_path / "mine.yaml").write_text(f"instances: [samples/vrptw-12]\nparams: {text}")
        _, [job] = planned(f"experiment={tmp_path}/mine.yaml")
        return job.task.parameters

    values = "{racers: 3, profiles: {windows: {hot: 7}}}"
    given = parameters(values)
    assert given["profiles"]["windows"]["hot"] == 7 and given == parameters(f"{{lns: {values}}}")
    with pytest.raises(lrp.InputError, match="no section for lns"):
        parameters("{gsa: {cooling: 0.5}, profiles: {windows: {hot: 7}}}")
