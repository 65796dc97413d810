from dataclasses import replace

import pytest
import yaml
from support import read_csv

import lrp
from lrp.lab.data.generator import generate
from lrp.solving.parameter_sets import overlaid, parameter_set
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
    assert with_windows(**overlaid(BUNDLED, {"hot": 2})).hot == 2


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
        ({"windows": {"hot": -1}}, "hot is -1, but it must be above 0"),
    ],
)
def test_a_bad_profile_is_refused(profiles, message):
    with pytest.raises(lrp.InputError, match=message):
        with_windows(profiles=profiles)


@pytest.mark.slow
def test_in_the_laboratory_a_typed_value_wins_over_the_profiles_of_a_set(cli, tmp_path):
    experiment = {"instances": ["samples/vrptw-60"], "variants": ["lns"], "iterations": 6000}
    (tmp_path / "own.yaml").write_text(yaml.safe_dump(experiment | {"seeds": [1]}))
    assert cli("run", "experiment=own.yaml", "params=lns", "params.hot=30").status == 0
    (run,) = read_csv(tmp_path / "outputs/own/runs.csv")
    alone = lrp.solve(lrp.read("samples/vrptw-60"), iterations=6000, params={"hot": 30})
    assert float(run["cost"]) == pytest.approx(alone.cost)
