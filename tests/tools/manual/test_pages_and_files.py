"""The docs say what data/results holds, and those files come only from whole experiments."""

import pytest
from support import ALGORITHMS, ROOT, read_csv

import lrp
from lrp import InputError
from lrp.lab.plan.config import Point, configure
from lrp.lab.run.provenance import cpu_model
from lrp.lab.store.database import Store
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import find
from tools.manual import result_files
from tools.manual.pages import pages
from tools.manual.parameter_tables import comments, stated_parameters
from tools.manual.summaries import depots_in_table_2


def test_the_pages_agree_with_the_files():
    stale = [path.name for path, text in pages().items() if path.read_bytes() != text.encode()]
    assert not stale, "run make results"


def test_every_table_and_kept_experiment_has_a_whole_file():
    tables = {path.stem for path in (ROOT / "experiments").glob("*-table-*.yaml")}
    assert tables and tables <= set(result_files.KEPT)
    assert [name for name in result_files.KEPT if not result_files.kept(name)] == []


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_parameter_is_explained(name):
    algorithm = find(name)
    meanings = comments(algorithm.module.Parameters) if algorithm.parameter_names else {}
    assert [each for each in algorithm.parameter_names if not meanings.get(each)] == []


@pytest.fixture
def small(tmp_path, monkeypatch):
    """An experiment that stands in for the bundled ones."""
    path = tmp_path / "small.yaml"
    path.write_text("instances: [samples/clrp-12]\nvariants: [hybrid]\nseeds: [1, 2]\n")
    point = Point(configure(f"experiment={path}"), {})
    monkeypatch.setattr(result_files, "KEPT", ["small"])
    monkeypatch.setattr(result_files, "RESULTS", tmp_path)
    monkeypatch.setattr(result_files, "_point", lambda name: point)
    return path


def test_only_a_whole_experiment_is_kept(cli, small, tmp_path):
    assert cli("reproduce", small, "seeds=[1]", "runner.n_jobs=1").status == 0
    assert result_files.exports(Store(tmp_path / "outputs", None)) == {}

    said = cli("reproduce", small, "runner.n_jobs=1")
    assert "1 in the store, 1 to do" in said.err and "1 of 1 runs" in said.err
    files = result_files.exports(Store(tmp_path / "outputs", None))
    [(path, text), (_, cpus)] = files.items()
    assert f"small,{cpu_model()}" in cpus
    path.write_text(text)
    assert read_csv(path) == read_csv(tmp_path / "outputs/small/runs.csv")
    assert result_files.kept.__wrapped__("small").cells["best"].notna().all()

    path.write_text("".join(text.splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="does not hold the runs of small"):
        result_files.kept.__wrapped__("small")


def test_experiments_of_one_command_share_their_runs(cli, small, tmp_path):
    (other := tmp_path / "other.yaml").write_text(small.read_text().replace("1, 2", "1, 3"))
    said = cli("reproduce", small, other, "runner.n_jobs=1")
    assert said.status == 0 and "other: 2 runs, 0 in the store, 1 shared, 1 to do" in said.err
    assert [run["status"] for run in read_csv(tmp_path / "outputs/other/runs.csv")] == ["ok"] * 2


def test_the_parameters_that_a_paper_states_exist():
    for paper, stated in stated_parameters().items():
        methods = {name: find(name).parameter_names for name in parameter_set(paper)}
        methods["all"] = [name for names in methods.values() for name in names]
        for name, given in stated.items():
            assert set(given) <= set(methods[name]), (paper, name)


def test_table_2_is_split_by_the_depots_that_its_instances_have(mirror):
    for name in (f"3-{number}" for number in range(1, 37)):
        assert len(lrp.read(f"lrph-tuzun/{name}").depots) == depots_in_table_2(name)
