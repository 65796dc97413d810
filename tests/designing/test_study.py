"""Whole studies on tiny data, against brute force."""

import json
import math

import openpyxl
import pytest
from studies import period_of, tables
from support import brute_force, subsets

import lrp
from lrp.designing.effort import effort_within, tuning_for, usual_effort
from lrp.lab.run.sandbox import Sandbox
from lrp.solving.registry import find

NAME = "=<img src=x onerror=alert(1)></script>$a$"


def true_costs(period):
    """Of each network, by the ids of its depots."""
    return {
        tuple(f"d{depot}" for depot in depots): sum(
            day.weight * brute_force(period.instance(number, frozenset(depots)))
            for number, day in enumerate(period.days)
        )
        for depots in subsets(range(len(period.base.depots)))
        if depots
    }


@pytest.mark.parametrize(("seed", "days"), [(1, 3), (2, 2), (3, 4), (4, 10)])
def test_the_best_network_and_the_alternatives_are_those_of_brute_force(made, store, seed, days):
    study, truth = lrp.design(frames := tables(seed, days), **store), true_costs(period_of(frames))
    ranked = [depots for depots in sorted(truth, key=truth.get) if truth[depots] < math.inf]
    assert study.best == ranked[0] and study.cost == pytest.approx(truth[ranked[0]])
    holding = study.networks[study.networks["unserved_days"] == 0]
    assert list(holding["depots"][:4]) == ranked[:4]
    assert list(holding["cost"]) == pytest.approx([truth[depots] for depots in holding["depots"]])
    assert set(study.unserved["depots"]) == {
        d for d in study.networks["depots"] if truth[d] == math.inf
    }
    assert study.customers["cost"].sum() == pytest.approx(study.cost) == study.costs.sum()


def test_growth_today_and_the_limits_on_depots(made, store):
    frames = tables(1)
    study = lrp.design(frames, today="D0, d1", growth=25, depots=(2, None), open="d2", **store)
    for period, best, cost in [
        (period_of(frames), study.best, study.cost),
        (period_of(frames).grown(25), *study.growth.loc[0, ["depots", "cost"]]),
    ]:
        allowed = {d: own for d, own in true_costs(period).items() if "d2" in d and len(d) > 1}
        assert best == min(allowed, key=allowed.get) and cost == pytest.approx(allowed[best])
    [today] = study.networks[study.networks["is_today"]].itertuples()
    assert today.depots == ("d0", "d1")
    assert today.difference == pytest.approx(
        true_costs(period_of(frames))[today.depots] - study.cost
    )
    assert set(study.moves["from_depot"]) <= {"d0", "d1"} and "d2" in set(study.moves["to_depot"])


def test_the_next_study_shares_the_runs_even_with_other_rents(made, store):
    lrp.design(frames := tables(5), **store)
    assert len(made) == len(set(made)) > 0
    made.clear()
    frames["depots"]["opening_cost"] += 1e-3
    lrp.design(frames, **store)
    assert not made


def test_a_day_that_no_network_can_serve_is_named_and_leaves_no_cost_for_the_period(made, store):
    frames = tables(6)
    frames["orders"].loc[0, "demand"] = 99
    with pytest.warns(UserWarning, match="1 of the 3 days.*on day day 0, the total demand"):
        study = lrp.design(frames, **store)
    [(_, date, reason)] = study.unserved[study.unserved["depots"] == study.best].to_numpy()
    assert date == "day 0" and "the total demand" in reason
    assert list(study.days["date"]) == ["day 1", "day 2"]
    assert math.isnan(study.cost) and study.networks["cost"].isna().all()
    served = study.days["weight"] @ study.days["cost"]
    assert study.customers["cost"].sum() == pytest.approx(served) == study.costs.sum()


def test_a_network_that_fails_only_when_routed_loses(made, store):
    """On one of many days, the cheap depots hold the total but not the whole orders."""
    frames = tables(7, days=90, sites=3, ordering=2)
    frames["orders"]["demand"] = 4
    frames["orders"].loc[[100, 101], "demand"] = 7, 1
    frames["depots"] = frames["depots"].assign(capacity=[4, 4, 8], opening_cost=[1, 1, 500])
    study = lrp.design(frames, **store | {"effort": 2})
    assert "d2" in study.best and len(study.days) == 90


@pytest.mark.filterwarnings("ignore:the study took")
def test_a_limit_that_is_too_short_still_gives_every_days_routes(made, store, tmp_path):
    study = lrp.design(tables(11, days=31), time_limit=0.01, **store | {"effort": None})
    assert len(study.days) == 31 and study.networks["days_compared"][1] < 31
    study.save(tmp_path / "a.html")
    assert "a line is the mean of 10 days" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_more_time_buys_more_work_and_the_work_fits_the_time():
    period, rate = period_of(tables(12, days=100, customers=300, ordering=200)), 1e5
    usual = usual_effort(period, seed=1)
    for seconds in (60, 600, 6000):
        effort = effort_within(usual, period, seconds=seconds, rate=rate, is_given=False)
        searching = (100 + effort.race_runs + effort.whole_runs) * effort.iterations(200) / rate
        assert 0.3 * seconds < searching < seconds
    assert effort_within(usual, period, seconds=60, rate=rate, is_given=True)[0] == usual.per_stop


@pytest.mark.parametrize("stops", [200, 2000])
def test_a_day_is_annealed_whole(stops):
    period = period_of(tables(12, days=2, customers=stops, ordering=stops))
    parameters = find("lns").parameters("default", tuning_for(period))
    assert min(parameters.wide_region, parameters.under(["windows"]).wide_region) > stops


def test_a_slow_first_run_does_not_set_the_effort(made, monkeypatch, tmp_path):
    rates, run = [], Sandbox.run

    def slow_at_first(sandbox, task):
        outcome = run(sandbox, task)
        outcome.measures["wall_seconds"] = task.iterations / (1e4 if len(made) == 1 else 1e6)
        return outcome

    def fitted(usual, period, *, rate, **_):
        rates.append(rate)
        return usual._replace(per_stop=120)

    monkeypatch.setattr(Sandbox, "run", slow_at_first)
    monkeypatch.setattr("lrp.designing.study.effort_within", fitted)
    lrp.design(tables(13, days=1), time_limit=1000, output_dir=tmp_path, workers=1)
    assert rates == pytest.approx([1e4, 1e6])


def test_an_instance_is_a_study_of_one_day(made, store):
    instance = period_of(tables(8)).instance(0)
    assert lrp.design(instance, **store).cost == pytest.approx(brute_force(instance))


@pytest.fixture
def named(made, store):
    """A study in which a depot, a customer and a day have a name that is not harmless."""
    frames = {
        k: v.replace({"d2": NAME, "c0": NAME + "c", "day 1": NAME}) for k, v in tables(1).items()
    }
    return frames, lrp.design(frames, today="d0", open=[NAME], **store)


def test_the_files_hold_the_study(named, tmp_path):
    frames, study = named
    for name in ("a.json", "a.xlsx"):
        study.save(tmp_path / name)
    best, period = json.loads((tmp_path / "a.json").read_text())["networks"][0], period_of(frames)
    total = 0
    for number, day in enumerate(best["days"]):
        instance = period.instance(number).forcing(dict.fromkeys(best["depots"], "open"))
        ids = {
            place.id: i
            for part in (instance.depots, instance.customers)
            for i, place in enumerate(part)
        }
        routes = [
            lrp.Route(ids[r["depot_id"]], 0, [*map(ids.get, r["customer_ids"])])
            for r in day["routes"]
        ]
        total += day["weight"] * lrp.verify(instance, lrp.Solution(routes)).cost
    assert total == pytest.approx(best["cost"]) and "cost_error" not in best
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[:2] == ["summary", "networks"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert NAME in {cell.value for cell in cells} and "f" not in {cell.data_type for cell in cells}


@pytest.mark.parametrize("width", [390, 1400])
def test_the_report_is_offline_fits_the_window_and_shows_any_day(named, tmp_path, page, width):
    named[1].save(tmp_path / "a.html")
    seen = []
    for event in ("request", "dialog", "pageerror"):
        page.on(event, lambda what: seen.append(getattr(what, "url", "a fault")))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(address := (tmp_path / "a.html").as_uri())
    assert NAME in page.locator(".recommendation").inner_text()
    page.locator("#routes select").select_option(NAME)
    panel = page.locator("#routes .panel").inner_text()
    assert f"total {named[1].days['cost'][1]:.2f}" in panel and "rent " in panel
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert [url for url in seen if not url.startswith("data:")] == [address]
