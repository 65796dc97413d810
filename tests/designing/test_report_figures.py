"""Works out every figure of a report again from the orders and the routes.

It uses no code of the study: only the tables that went in, and the routes of the JSON file.
"""

import html
import json
import math
import re
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import lrp

DAYS = [f"day {number}" for number in range(10)]
WEIGHTS = dict(zip(DAYS, [40, 30, 0, 25, 25, 35, 20, 30, 5, 40]))
YEAR = sum(WEIGHTS.values())
# By type: the capacity, the cost of a day's driving, of having it for a year, and of a kilometre.
VEHICLES = {"van": (12, 8, 3000, 1.0), "lorry": (25, 30, 0, 1.4)}
RNG = np.random.default_rng(2)
CUSTOMERS = {f"c{n}": RNG.normal([0, 0] if n % 2 else [150, 20], 15) for n in range(10)}
# By depot: its place, its capacity, its rent for a year, and its cost for each unit of load.
DEPOTS = {
    "West": ((0, 0), 50, 5000, 0.5),
    "East": ((150, 20), 50, 6000, 0.2),
    "Middle": ((70, 0), 90, 9000, 0.1),
}
ORDERS = [
    (day, str(customer), int(RNG.integers(1, 7)))
    for day in DAYS
    for customer in RNG.choice(list(CUSTOMERS), 7)
]


def frames(scale=1):
    return {
        "customers": pd.DataFrame(
            [(k, *v) for k, v in CUSTOMERS.items()], columns=["id", "x", "y"]
        ),
        "depots": pd.DataFrame(
            [(name, *place, *rest) for name, (place, *rest) in DEPOTS.items()],
            columns=["id", "x", "y", "capacity", "opening_cost (per year)", "handling_cost"],
        ),
        "vehicles": pd.DataFrame(
            [(name, *values) for name, values in VEHICLES.items()],
            columns=["id", "capacity", "fixed_cost", "fixed_cost (per year)", "cost_per_distance"],
        ),
        "orders": pd.DataFrame(
            [(day, customer, scale * demand) for day, customer, demand in ORDERS],
            columns=["date", "customer", "demand"],
        ),
        "days": pd.DataFrame(WEIGHTS.items(), columns=["date", "weight"]),
    }


class Network:
    """The sums of one network of a JSON file."""

    def __init__(self, entry, scale=1):
        self.depots, demands = entry["depots"], Counter()
        for day, customer, demand in ORDERS:
            demands[day, customer] += scale * demand
        self.loads, self.driving = defaultdict(Counter), defaultdict(Counter)
        self.visits, self.shipped = defaultdict(Counter), defaultdict(Counter)
        self.own_costs, self.daily, self.kinds = Counter(), Counter(), Counter()
        for day in entry["days"]:
            for route in day["routes"]:
                loads = {c: demands.pop((day["date"], c)) for c in route["customer_ids"]}
                self.add(day["date"], route["depot_id"], route["vehicle_id"], loads)
        assert not demands
        self.fleet = {place: max(days.values()) for place, days in self.driving.items()}
        self.owning = {place: n * VEHICLES[place[1]][2] for place, n in self.fleet.items()}
        self.kinds["vehicles"] += sum(self.owning.values())
        self.kinds["rent"] = sum(DEPOTS[depot][2] for depot in self.depots)
        self.cost = self.kinds.total()

    def add(self, day, depot, vehicle, loads):
        (home, _, _, handling), (capacity, fixed, _, rate) = DEPOTS[depot], VEHICLES[vehicle]
        weight, load = WEIGHTS[day], sum(loads.values())
        length = sum(math.dist(*leg) for leg in pairwise([home, *map(CUSTOMERS.get, loads), home]))
        assert load <= capacity
        costs = {"vehicles": fixed, "distance": rate * length, "handling": handling * load}
        self.kinds.update({kind: weight * cost for kind, cost in costs.items()})
        self.daily[day] += sum(costs.values())
        self.loads[depot][day] += load
        self.driving[depot, vehicle][day] += 1
        far = {customer: math.dist(home, CUSTOMERS[customer]) for customer in loads}
        for customer, own in loads.items():
            share = (own / load + far[customer] / sum(far.values())) / 2
            self.own_costs[customer] += weight * (share * (fixed + rate * length) + handling * own)
            self.visits[customer][depot] += weight
            self.shipped[customer][depot] += weight * own

    def usual(self, customer):
        return self.visits[customer].most_common(1)[0][0]

    def cost_of(self, customer):
        cost = self.own_costs[customer]
        for depot, load in self.shipped[customer].items():
            owning = sum(own for (home, _), own in self.owning.items() if home == depot)
            cost += (DEPOTS[depot][2] + owning) * load / weighted(self.loads[depot])
        return cost


def weighted(by_day):
    return sum(WEIGHTS[day] * value for day, value in by_day.items())


def median(by_day):
    return sorted(by_day[day] for day in DAYS for _ in range(WEIGHTS[day]))[YEAR // 2 - 1]


def number(text):
    return float(text.strip("%±+ ").replace(",", ""))


def shown(value):
    """What a cell may say of a value that it rounds to three digits or to a whole number."""
    return pytest.approx(value, abs=0.501 if abs(value) >= 100 else 0.051)


def percent(share, digits=0):
    return pytest.approx(100 * share, abs=0.501 * 10**-digits)


class Report:
    def __init__(self, folder):
        def study(name, **asked):
            found = lrp.design(workers=1, effort=20, output_dir=folder, **asked)
            found.save(folder / f"{name}.json")
            return found, json.loads((folder / f"{name}.json").read_bytes())["networks"]

        found, entries = study("a", source=frames(), today="Middle", growth=10)
        found.save(folder / "a.html")
        self.page = (folder / "a.html").read_text(encoding="utf-8")
        self.text = html.unescape(self.page)
        self.networks = {", ".join(entry["depots"]): Network(entry) for entry in entries}
        self.best, self.today = next(iter(self.networks.values())), self.networks["Middle"]
        others = sorted(DEPOTS.keys() - set(self.best.depots))
        _, [grown] = study("b", source=frames(1.1), open=self.best.depots, close=others)
        self.grown = Network(grown, 1.1)

    def table(self, *titles):
        """The rows of the table whose header begins so."""
        for table in re.findall(r"<table class=.figures.*?</table>", self.page, re.DOTALL):
            rows = re.findall(r"<tr>(.*?)</tr>", table, re.DOTALL)
            header, *rows = [re.findall(r"<t[hd].*?>(.*?)</t[hd]>", row) for row in rows]
            if tuple(header[: len(titles)]) == titles:
                return [dict(zip(header, map(html.unescape, row))) for row in rows]
        raise AssertionError(f"no table begins with {titles}")

    def said(self, pattern):
        """The numbers that stand for each # of the pattern. An error after one is passed over."""
        figure = r"([+-]?[\d,]+(?:\.\d+)?)(?: ± [\d,.]+)?"
        found = re.search(re.escape(pattern).replace(r"\#", figure), self.text)
        return list(map(number, found.groups()))


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report(tmp_path_factory.mktemp("report"))


def test_the_sentences(report):
    best, rival = list(report.networks.values())[:2]
    assert len(best.depots) == 2
    assert report.said("at a cost of # for # days") == [shown(best.cost), YEAR]
    more, saved = rival.cost - best.cost, report.today.cost - best.cost
    assert report.said("costs # (#%) more") == [shown(more), percent(more / best.cost, 2)]
    assert report.said("saves # (#%)") == [shown(saved), percent(saved / report.today.cost, 2)]
    grown = report.grown.cost
    assert report.said("would cost # (#%)") == [shown(grown), percent(grown / best.cost - 1, 2)]
    assert report.said("plan for each of the # days") == [len(DAYS)]
    changing = sum(len(+visits) > 1 for visits in best.visits.values())
    assert report.said("holds for # of # customers") == [changing, len(best.visits)]


def test_the_ranking(report):
    rows, best = report.table("depots", "cost"), report.best
    assert [row["depots"] for row in rows] == sorted(
        report.networks, key=lambda name: report.networks[name].cost
    )
    for row in rows:
        own = report.networks[row["depots"]]
        assert number(row["cost"]) == shown(own.cost)
        same_size = [n.cost for n in report.networks.values() if len(n.depots) == len(own.depots)]
        assert (f"best with {len(own.depots)}" in row["note"]) == (own.cost == min(same_size))
        if own is not best:
            assert number(row["more than the best"]) == percent(own.cost / best.cost - 1, 2)
            # Days this small are solved alike by every seed, and all of them were routed.
            assert (number(row["error"]), number(row["days compared"])) == (0, len(DAYS))


def test_the_costs_by_kind(report):
    kinds = report.best.kinds | Counter(total=report.best.cost)
    assert {
        row["kind"]: [number(row["cost"]), number(row["share"])] for row in report.table("kind")
    } == {kind: [shown(cost), percent(cost / kinds["total"])] for kind, cost in kinds.items()}


def test_the_depots(report):
    rows = report.table("depot", "mean load")
    assert [row["depot"] for row in rows] == report.best.depots
    for row in rows:
        loads, capacity = report.best.loads[row.pop("depot")], 50
        mean, peak = weighted(loads) / YEAR, max(loads.values())
        assert loads[row.pop("peak day")] == peak
        uses = [percent(mean / capacity), percent(peak / capacity)]
        assert list(map(number, row.values())) == [shown(mean), peak, capacity, *uses]


def test_the_vehicles(report):
    best, rows = report.best, report.table("depot", "vehicle")
    assert best.fleet.keys() <= {(row["depot"], row["vehicle"]) for row in rows}
    for row in rows:
        places = [
            (depot, vehicle)
            for depot, vehicle in best.fleet
            if row["depot"] in (depot, "all depots") and row["vehicle"] in (vehicle, "all types")
        ]
        driving = sum((best.driving[place] for place in places), Counter())
        assert number(row["needed"]) == sum(best.fleet[place] for place in places)
        assert number(row["on a usual day"]) == median(driving)
        assert driving[row["busiest day"]] == max(driving.values())
        assert number(row["cost to own"]) == shown(sum(best.owning[place] for place in places))


def test_the_customers_and_who_moves(report):
    best, rows = report.best, report.table("customer")
    assert {row["customer"] for row in rows} == CUSTOMERS.keys()
    for row in rows:
        customer, depot = row.pop("customer"), row.pop("usual depot")
        visits, cost = best.visits[customer].total(), best.cost_of(customer)
        assert depot == best.usual(customer)
        assert list(map(number, row.values())) == [
            percent(best.visits[customer][depot] / visits),
            visits,
            shown(best.shipped[customer].total()),
            shown(cost),
            pytest.approx(cost / visits, abs=0.0051),
        ]
    moves = defaultdict(list)
    for customer in CUSTOMERS:
        moves[report.today.usual(customer), best.usual(customer)].append(customer)
    assert {
        (row["from"], row["to"]): (number(row["customers"]), row["which"])
        for row in report.table("from")
    } == {pair: (len(names), ", ".join(names)) for pair, names in moves.items()}
    assert report.said("usual depot changes for # customers") == [len(CUSTOMERS)]


def test_each_days_total_beside_its_map(report):
    best = report.best
    plans = json.loads(re.search(r'showPlans\("routes", places, (.*)\);</script>', report.page)[1])
    standing = (best.kinds["rent"] + sum(best.owning.values())) / YEAR
    assert {plan["label"]: number(dict(plan["costs"])["total"]) for plan in plans} == {
        day: pytest.approx(best.daily[day] + standing, abs=0.0051) for day in DAYS
    }
