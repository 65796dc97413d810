from dataclasses import replace

import pytest
import yaml
from support import read_csv

import lrp
from lrp.lab.data.generator import generate
from lrp.solving.parameter_sets import parameter_set
from lrp.solving.registry import find

BUNDLED = parameter_set("lns")["lns"]


def with_windows(**chosen):
    return find("lns").parameters("default", chosen).under(["windows"])


def routes(**params):
    return lrp.solve(generate("vrptw", 150, 1, seed=1), iterations=10_000, params=params).routes


def test_a_profile_replaces_only_its_own_values():
    assert with_windows().hot == BUNDLED["profiles"]["windows"]["hot"] != BUNDLED["hot"]
    assert with_windows().racers == BUNDLED["racers"]


def test_a_given_value_wins_over_a_profile_even_if_it_is_the_plain_default():
    assert with_windows(hot=BUNDLED["hot"]) == replace(with_windows(), hot=BUNDLED["hot"])


def test_hot_changes_the_routes_of_an_instance_with_windows():
    assert routes(hot=30) == routes(profiles={"windows": {"hot": 30}}) != routes()


def test_a_profile_that_does_not_suit_the_instance_changes_nothing():
    assert routes(profiles={"sparse": {"hot": 30}}) == routes()


def test_a_given_profile_wins_over_a_value_given_with_it():
    chosen = with_windows(hot=2, profiles={"windows": {"hot": 3}})
    assert chosen == replace(with_windows(), hot=3)


def test_the_bundled_set_given_as_values_is_the_default():
    assert with_windows(**BUNDLED) == with_windows()
    assert with_windows(**find("lns").overlaid(BUNDLED, {"hot": 2})).hot == 2


def test_parameters_that_a_worker_is_given_stay_the_same():
    parameters = find("lns").parameters("default", {"hot": 2, "profiles": {"windows": {"cold": 1}}})
    assert find("lns").parameters("default", vars(parameters)) == parameters


@pytest.mark.parametrize(
    ("profiles", "message"),
    [
        ("windows", "write as in"),
        ({"windows": 3}, "write as in"),
        ({"window": {}}, "Did you mean 'windows'"),
        ({"windows": {"hott": 1}}, "Did you mean 'hot'"),
        ({"windows": {"hot": -1}}, "the profile windows: hot is -1, but it must be above 0"),
    ],
)
def test_a_bad_profile_is_refused(profiles, message):
    with pytest.raises(lrp.InputError, match=message):
        with_windows(profiles=profiles)


def test_profiles_are_a_plain_parameter_of_a_method_that_is_not_lns(tmp_path):
    (tmp_path / "own.py").write_text("def search(instance, parameters, context): ...")
    defaults = {"hot": 1, "profiles": {"day": {"hot": 2}}}
    declared = {"name": "own", "target": "own.py", "parameters": defaults}
    (tmp_path / "own.yaml").write_text(yaml.safe_dump(declared))
    own = find(str(tmp_path / "own.yaml"))
    assert own.parameters("default", {"hot": 3}).profiles == {"day": {"hot": 2}}
    assert own.parameters("default", {"profiles": {"night": {}}}).profiles == {"night": {}}


def test_a_method_that_extends_lns_with_its_own_code_keeps_the_other_profiles(tmp_path):
    code = "from lrp.lns.parameters import Parameters\ndef search(instance, p, context): ..."
    (tmp_path / "own.py").write_text(code)
    (tmp_path / "own.yaml").write_text("{name: own, extends: lns, target: own.py}")
    chosen = {"profiles": {"windows": {"hot": 3}}}
    own = find(str(tmp_path / "own.yaml")).parameters("default", chosen)
    assert own.profiles == find("lns").parameters("default", chosen).profiles


def test_a_dotted_name_of_a_profiles_value_is_told_the_right_form(cli):
    said = cli("solve", "samples/vrptw-12", "profiles.windows.hot=3")
    assert said.status == 2 and "'profiles={windows: {hot: VALUE}}'" in said.err


@pytest.mark.slow
def test_in_the_laboratory_a_typed_value_wins_over_the_profiles_of_a_set(cli, tmp_path):
    experiment = {"instances": ["samples/vrptw-60"], "variants": ["lns"], "iterations": 6000}
    (tmp_path / "own.yaml").write_text(yaml.safe_dump(experiment | {"seeds": [1]}))
    assert cli("run", "experiment=own.yaml", "params=lns", "params.hot=30").status == 0
    (run,) = read_csv(tmp_path / "outputs/own/runs.csv")
    alone = lrp.solve(lrp.read("samples/vrptw-60"), iterations=6000, params={"hot": 30})
    assert float(run["cost"]) == pytest.approx(alone.cost)
