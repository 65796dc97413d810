"""The figures that a decision rests on, in studies so small that they can be worked out by hand."""

import json
import math

import pandas as pd
import pytest
from studies import frames_of

import lrp
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.tables import Tables
from lrp.designing.report.wording import Wording

pytestmark = pytest.mark.usefixtures("made")
VAN = "id,capacity;van,10"


def orders_of(days, *rows):
    """Each of these orders on each of so many days."""
    dated = [(f"day {day}", *row) for day in range(days) for row in rows]
    return pd.DataFrame(dated, columns=["date", "customer", "demand"])


def test_a_saving_is_a_share_of_the_cost_that_it_is_saved_from(store):
    frames = frames_of(customers="id,x,y;a,0,0", depots="id,x,y;Far,100,0;Near,50,0", vehicles=VAN)
    study = lrp.design(frames | {"orders": orders_of(1, ("a", 1))}, today="Far", **store)
    assert "the best network saves 100.00 (50.00%)" in Wording(study).today()[0]


def test_growth_that_lifts_an_order_over_a_van_takes_two_vans(store):
    frames = frames_of(
        customers="id,x,y;a,50,0", depots="id,x,y,opening_cost;D,0,0,10", vehicles=VAN
    )
    orders = orders_of(40, ("a", 2))
    orders.loc[17, "demand"] = 9
    study = lrp.design(frames | {"orders": orders}, growth=20, **store)
    assert study.cost == 40 * 110 and study.growth["cost"][0] == 40 * 110 + 100


def test_no_network_is_called_cheaper_if_all_fail_under_growth(store, tmp_path):
    frames = frames_of(
        customers="id,x,y;a,10,0;b,90,0",
        depots="id,x,y,opening_cost,capacity;W,0,0,10,1000;E,100,0,500,1000",
        vehicles="capacity;1000",
        orders="date,customer,demand;d1,a,900;d1,b,900;d2,a,100",
    )
    lrp.design(frames, growth=20, **store).save(tmp_path / "study.html")
    page = (tmp_path / "study.html").read_text(encoding="utf-8")
    assert "No network was found for all of that demand" in page
    assert "nan%" not in page and "then be cheaper" not in page


def test_a_network_that_fails_under_growth_has_no_cost(store):
    frames = frames_of(
        customers="id,x,y;a,0,0",
        depots="id,x,y,opening_cost,capacity;Small,1,0,10,9;Large,5,0,50,99",
        vehicles=VAN,
        orders="date,customer,demand;quiet,a,1;busy,a,8",
    )
    study = lrp.design(frames, growth=20, **store)
    assert list(study.growth["depots"]) == [("Large",), ("Small",)]
    assert study.growth["cost"][0] == 2 * 60
    assert study.growth.loc[1, ["cost", "difference"]].isna().all()
    assert "would fail on 1 day, so the period has no cost" in Wording(study).growth()[0]


def test_todays_depots_that_fail_a_day_are_not_priced(store, tmp_path):
    frames = frames_of(
        customers="id,x,y;a,0,0;b,1,0",
        depots="id,x,y,capacity;Small,1,0,5;Large,50,0,99",
        vehicles=VAN,
        orders="date,customer,demand;quiet,a,1;busy,b,8",
    )
    study = lrp.design(frames, today="Small", close="Small", **store)
    [today] = study.networks[study.networks["is_today"]].itertuples()
    assert math.isnan(today.cost) and math.isnan(today.difference) and today.unserved_days == 1
    assert "cannot be compared" in " ".join(Wording(study).today())
    assert list(study.moves["customer"]) == ["a", "b"]
    study.save(tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_bytes())["networks"][1]["cost"] is None


def test_vans_that_are_leased_by_the_year_are_paid_for_all_year(store):
    frames = frames_of(
        customers="id,x,y;a,10,0;b,10,0;c,10,0",
        depots="id,x,y;D,0,0",
        vehicles="id,capacity,fixed_cost (per year),fixed_cost (per day);van,10,25000,3",
        orders="date,customer,demand;usual,a,9;peak,a,9;peak,b,9;peak,c,9",
        days="date,weight;usual,245;peak,5",
    )
    study, routes = lrp.design(frames, **store), 245 + 3 * 5
    assert study.costs["vehicles"] == pytest.approx(75_000 + 3 * routes)
    assert study.fleet["ownership_cost"].tolist() == pytest.approx([75_000])
    for total in (study.days["weight"] @ study.days["cost"], study.customers["cost"].sum()):
        assert total == pytest.approx(75_000 + 23 * routes) == study.cost


@pytest.mark.parametrize(("yearly", "depots"), [(0, 2), (10_000, 2), (600_000, 1)])
def test_each_depot_has_its_own_vans(store, yearly, depots):
    """One depot drives 2,000 km more on 125 days, and two depots need a second van."""
    frames = frames_of(
        customers="id,x,y;a,0,1;b,1000,1",
        depots="id,x,y,opening_cost;West,0,0,1;East,1000,0,2",
        vehicles=f"id,capacity,fixed_cost (per year),count;van,10,{yearly},1",
        orders="date,customer,demand;one,a,9;two,b,9",
        days="date,weight;one,125;two,125",
    )
    study = lrp.design(frames, **store)
    assert study.fleet["peak"].tolist() == [1] * depots
    assert study.vehicles["peak"].tolist() == [depots, depots]
    assert study.costs["vehicles"] == pytest.approx(depots * yearly)
    assert ("whose count is 1" in " ".join(Wording(study).holding())) == (depots == 2)


@pytest.mark.filterwarnings("ignore:the study took")
@pytest.mark.parametrize("days", [12, 101])
def test_a_large_day_of_no_weight_adds_nothing_to_an_error(store, days):
    frames = frames_of(depots="id,x,y,opening_cost;Near,0,0,9;Far,-20,0,9", vehicles=VAN)
    frames["customers"] = pd.DataFrame({"id": range(30), "x": range(30, 60), "y": 0})
    huge = orders_of(1, *((customer, 9) for customer in range(30))).assign(date="huge")
    frames["orders"] = pd.concat([orders_of(days, (0, 9)), huge])
    frames["days"] = pd.DataFrame({"date": ["huge"], "weight": [0]})
    limit = {"time_limit": 1e-3} if days > 100 else {}
    study = lrp.design(frames, **store | limit)
    [far] = study.networks[study.networks["depots"] == ("Far",)].itertuples()
    assert far.difference == pytest.approx(40 * days) and far.difference_error < 1
    assert far.verdict == "dearer" and study.vehicles["peak"][0] == 30


def test_all_customers_move_when_todays_only_depot_closes(store):
    frames = frames_of(depots="id,x,y,opening_cost;Old,0,90,50;New,0,0,1", vehicles=VAN)
    frames["customers"] = pd.DataFrame({"id": [f"c{n}" for n in range(81)], "x": 1, "y": 0})
    rows = [(f"day {n}", f"c{n}", 1) for n in range(80)]
    frames["orders"] = pd.DataFrame(rows, columns=["date", "customer", "demand"])
    frames["days"] = pd.DataFrame({"date": ["day 5"], "weight": [0]})
    study = lrp.design(frames, today="Old", close="Old", **store)
    served = study.customers.dropna(subset="depot")
    assert len(served) == 80 and set(study.moves["from_depot"]) == {"Old"}
    assert study.moves[["customer", "to_depot"]].to_numpy().tolist() == (
        served[["customer", "depot"]].to_numpy().tolist()
    )


def test_customers_whom_no_depot_reaches_are_named_before_any_run(store, made):
    frames = frames_of(
        customers="id,x,y;near,1,0;Island,500,0;Rock,600,0",
        depots="id,x,y;D,0,0",
        vehicles="capacity,max_distance;10,100",
        orders="date,customer,demand;one,near,1;two,Island,1;three,Rock,1;four,Island,1",
    )
    message = "on day two, no vehicle can serve customer Island.*Nor can 1 more be served: Rock"
    with pytest.raises(lrp.InputError, match=message):
        lrp.design(frames, **store)
    assert not made


def test_a_network_without_the_lorrys_home_serves_large_orders_with_vans(store):
    frames = frames_of(
        customers="id,x,y;a,1,0",
        depots="id,x,y,opening_cost;Town,0,0,5;Yard,3,0,50",
        vehicles="id,capacity,depot;van,10,;lorry,30,Yard",
        orders="date,customer,demand;one,a,14",
    )
    study = lrp.design(frames, **store)
    assert (study.best, study.cost) == (("Town",), 9)
    assert sorted(study.stops()["demand"]) == pytest.approx([4, 10])


@pytest.mark.filterwarnings("ignore:columns of")
def test_the_assumptions_name_straight_lines_and_ignored_columns(store):
    frames = frames_of(
        customers="id,x,y,priority,phone;a,1,0,2,555", depots="id,x,y;D,0,0", vehicles=VAN
    )
    frames["orders"] = orders_of(1, ("a", 1))
    study = lrp.design(frames, ignore=["priority"], **store)
    said = " ".join(assumptions(study))
    assert "straight lines" in said and "ignored: 'priority'." in said
    assert "may change depot from day to day" in said


@pytest.mark.parametrize(
    ("depots", "vehicles"),
    [
        ("id,x,y;D,0,0", "id,capacity,max_distance;van,10,;lorry,30,5"),
        ("id,x,y,capacity;D,0,0,8;E,0,0,8;F,0,0,8;G,0,0,8", "capacity;30"),
        ("id,x,y;D,0,0", "id,capacity,count,fixed_cost;van,10,9,0;lorry,20,1,20"),
    ],
)
def test_orders_that_cannot_be_served_as_one_stop_are_served_apart(store, depots, vehicles):
    frames = frames_of(customers="id,x,y;a,5,0;b,0,5", depots=depots, vehicles=vehicles)
    study = lrp.design(frames | {"orders": orders_of(1, *[("a", 8), ("b", 8)] * 2)}, **store)
    assert study.cost == 4 * 10 and study.customers["visits"].tolist() == [2, 2]


def test_no_customer_is_skipped_for_want_of_a_lorry_while_vans_are_idle(store):
    frames = frames_of(
        customers="id,x,y,skip_cost;a,5,0,1e9;b,0,5,1e9",
        depots="id,x,y;D,0,0",
        vehicles="id,capacity,count;van,10,4;lorry,20,1",
    )
    study = lrp.design(frames | {"orders": orders_of(1, *[("a", 8), ("b", 8)] * 2)}, **store)
    assert study.cost == 3 * 10


@pytest.mark.filterwarnings("ignore:the study took")
def test_a_far_dearer_network_is_dearer_even_after_a_single_run(store):
    frames = frames_of(customers="id,x,y;a,0,0", depots="id,x,y;N,1,0;F,90,0", vehicles=VAN)
    frames["orders"] = orders_of(2, ("a", 1))
    networks = lrp.design(frames, today="F", time_limit=1e-3, **store).networks
    assert networks["verdict"][networks["is_today"]].item() == "dearer"


@pytest.mark.filterwarnings("ignore:no network can serve")
def test_todays_closed_depot_is_no_alternative_and_is_not_blamed_for_untried_days(store):
    frames = frames_of(
        customers="id,x,y;a,0,0",
        depots="id,x,y,capacity;Old,1,0,99;New,5,0,6",
        vehicles=VAN,
        orders="date,customer,demand;quiet,a,1;busy,a,9",
    )
    study = lrp.design(frames, today="Old", close="Old", **store)
    assert study.unserved["depots"].tolist() == [("New",)]
    assert Wording(study).recommendation()[-1] == "No other network was compared with it."


def test_a_dear_skip_that_all_networks_pay_hides_no_difference(store):
    frames = frames_of(
        customers="id,x,y,skip_cost;a,10,0,1e12;far,5000,0,1e12",
        depots="id,x,y;Near,0,0;Off,-50,0",
        vehicles="id,capacity,max_distance;van,10,400",
    )
    orders = orders_of(10, ("a", 1), ("far", 1))
    study = lrp.design(frames | {"orders": orders}, today="Off", depots=1, **store)
    [today] = study.networks[study.networks["is_today"]].itertuples()
    assert (today.verdict, today.difference) == ("dearer", pytest.approx(10 * 100))


def test_more_order_lines_than_places_may_be_one_days(store):
    frames = frames_of(customers="id,x,y;a,3,4", depots="id,x,y;D,0,0", vehicles="capacity;20000")
    study = lrp.design(frames | {"orders": orders_of(1, *[("a", 1)] * 13_000)}, **store)
    assert study.cost == 10


def test_orders_go_apart_where_that_saves_owning_a_lorry(store):
    frames = frames_of(
        customers="id,x,y,skip_cost;a,3,4,;b,300,400,1",
        depots="id,x,y;D,0,0",
        vehicles="id,capacity,cost (per year),cost (per day);lorry,120,250000,0;van,60,0,10",
    )
    orders = orders_of(1, ("a", 60), ("a", 60), ("b", 1))
    study = lrp.design(frames | {"orders": orders}, days_per_year=250, **store)
    assert study.cost == 2 * (10 + 10) + 1


def test_no_depot_is_recommended_if_none_is_worth_its_rent(store):
    frames = frames_of(
        customers="id,x,y,skip_cost;a,3,4,5", depots="id,x,y,opening_cost;D,0,0,100", vehicles=VAN
    )
    study = lrp.design(frames | {"orders": orders_of(2, ("a", 1), ("a", 2))}, **store)
    assert Wording(study).recommendation()[0] == "Open no depot: to skip every order costs 10.00."


def test_two_kinds_of_load_with_one_unit_each_have_their_columns(store):
    frames = frames_of(
        customers="id,x,y;a,3,4",
        depots="id,x,y,capacity (kg),capacity_2 (kg);D,0,0,50,20",
        vehicles="capacity (kg),capacity_2 (kg);10,10",
        orders="date,customer,demand (kg),demand_2 (kg);one,a,7,3",
    )
    [row] = Tables(lrp.design(frames, **store)).depots().frame.to_dict("records")
    assert (row["peak load (kg)"], row["capacity (kg)"]) == ("7", "50")
    assert (row["peak load 2 (kg)"], row["capacity 2 (kg)"]) == ("3", "20")


@pytest.mark.filterwarnings("ignore:no network can serve")
def test_the_table_of_the_best_networks_failures_leaves_out_those_of_others(store):
    frames = frames_of(
        customers="id,x,y;a,0,0",
        depots="id,x,y,capacity;Small,1,0,5;Large,2,0,9",
        vehicles=VAN,
        orders="date,customer,demand;busy,a,8;huge,a,99",
    )
    tables = Tables(lrp.design(frames, depots=1, **store))
    failures = tables.unserved().frame[["depots", "day"]].to_numpy().tolist()
    assert failures == [["Large", "huge"], ["Small", "busy"], ["Small", "huge"]]
    assert tables.unserved_by_the_best().frame["depots"].tolist() == ["Large"]
