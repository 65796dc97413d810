"""The report: one page for a manager, which needs no other file."""

from itertools import cycle
from pathlib import Path

from lrp.designing.answers.answers import COST_NAMES, Answers
from lrp.designing.answers.operations import verified_days
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.charts import SMOOTHED_DAYS, charts, is_smoothed
from lrp.designing.report.tables import Tables
from lrp.designing.report.wording import Wording
from lrp.showing.maps.map_data import COLOURS, Data, places_of, plan_of
from lrp.showing.pages.page import render_page
from lrp.showing.wording import counted


def render_report(study: Answers) -> str:
    """The study's report, as the text of an HTML page."""
    outcome = study.outcome
    words = Wording(study)
    days = verified_days(outcome.results, outcome.winner)
    return render_page(
        Path(__file__).with_name("report.html"),
        title=words.title,
        words=words,
        assumptions=assumptions(study),
        tables=Tables(study),
        charts=charts(study),
        smoothed_days=SMOOTHED_DAYS if is_smoothed(study) else None,
        remarks=outcome.results.period.base.remarks,
        places=places_of(outcome.results.period.base),
        territories=[_territories(study, words)],
        plans=[
            _with_cost_names(plan_of(instance, verdict, day.label, day.customers.tolist()))
            for day, instance, verdict in days
        ],
    )


def _with_cost_names(plan: Data) -> Data:
    """The plan with its kinds of cost named as in the rest of the report."""
    return plan | {"costs": [[COST_NAMES.get(kind, kind), cost] for kind, cost in plan["costs"]]}


def _territories(study: Answers, words: Wording) -> Data:
    """A plan with no routes, in which each customer has the colour of its usual depot."""
    numbers = dict(zip(study.best, sorted(study.outcome.winner)))  # of the depots, by their ids
    customers = study.customers["depot"].value_counts()
    first_place = len(study.outcome.results.period.base.depots)
    points = []
    for place, row in enumerate(study.customers.itertuples(), first_place):
        about = [f"costs {words.money(row.cost)}"]
        if row.visits:
            about += [f"{counted(row.visits, 'visit')}, {row.depot_share:.0%} from {row.depot}"]
        points.append({"place": place, "depot": numbers.get(row.depot), "about": about})
    return {
        "label": "",
        "costs": [],
        "depots": {
            number: [f"usual depot of {counted(customers.get(name, 0), 'customer')}"]
            for name, number in numbers.items()
        },
        "colours": dict(zip(numbers.values(), cycle(COLOURS))),
        "routes": [],
        "points": points,
    }
