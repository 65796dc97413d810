"""A user's own files in the place of bundled options."""

import pytest

from lrp import InputError
from lrp.lab.plan.config import configure
from lrp.lab.plan.options import Library

pytestmark = pytest.mark.slow


@pytest.fixture
def configured(tmp_path):
    """Gives the configuration in which a file with this text is the option of this group."""

    def compose(group, text):
        (tmp_path / "mine.yaml").write_text(text)
        return configure(f"{group}={tmp_path}/mine.yaml", library=Library(tmp_path))

    return compose


@pytest.mark.parametrize(
    ("group", "text", "message"),
    [
        ("experiment", "seed_list: [1]", "unknown key 'seed_list'"),
        ("experiment", "table: wide", "expected lines of 'table setting: value', not 'wide'"),
        ("experiment", "hydra: {launcher: joblib}", "hydra.launcher has no effect here"),
        ("experiment", "overrides: 5", "overrides must be lines of 'name: value', not 5"),
        ("runner", "njobs: 2", "Did you mean 'n_jobs'"),
    ],
)
def test_a_slip_in_a_file_is_named(configured, group, text, message):
    with pytest.raises(InputError, match=message):
        configured(group, text)


def test_two_experiments_cannot_extend_each_other(configured, tmp_path):
    (tmp_path / "base.yaml").write_text("extends: mine")
    with pytest.raises(InputError, match="the experiment extends itself"):
        configured("experiment", "extends: base")


def test_an_experiment_names_its_algorithm_and_a_parameter_set_beside_it(configured, tmp_path):
    (tmp_path / "cool.yaml").write_text("gsa: {cooling: 0.5}")
    config = configured("experiment", "algorithm: gsa\nparams: cool.yaml")
    assert config["variants"] == [{"algorithm": "gsa"}]
    assert config["params"] == {"gsa": {"cooling": 0.5}}


def test_a_defaults_list_takes_a_path_of_an_option_and_a_group_of_the_users(configured, tmp_path):
    (tmp_path / "look").mkdir()
    (tmp_path / "look/plain.yaml").write_text("title: Plain")
    config = configured("experiment", "defaults: [runner/slurm, {look@table: plain}]")
    assert (config["runner"]["backend"], config["table"]["title"]) == ("slurm", "Plain")


def test_a_variant_takes_the_instances_of_the_problem_that_it_extends(configured):
    config = configured("problem", "target: mine.py\nextends: mdvrp")
    assert config["problem"]["name"] == "mdvrp"
    assert config["instances"] == configure("problem=mdvrp")["instances"] != {"sources": []}
