"""The report: one page for a manager, which needs no other file."""

from pathlib import Path

from lrp.designing.answers.answers import COST_NAMES, Answers
from lrp.designing.answers.operations import verified_days
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.charts import SMOOTHED_DAYS, charts, is_smoothed
from lrp.designing.report.tables import Tables
from lrp.designing.report.wording import Wording, counted
from lrp.showing.maps.map_data import COLOURS, Data, places_of, plan_of
from lrp.showing.pages.page import render_page


def render_report(study: Answers) -> str:
    outcome, words = study.outcome, Wording(study)
    days = verified_days(outcome.results, outcome.winner)
    return render_page(
        Path(__file__).with_name("report.html"),
        title=words.title,
        words=words,
        assumptions=assumptions(study),
        tables=Tables(study),
        charts=charts(study),
        smoothed_days=SMOOTHED_DAYS * is_smoothed(study),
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
    depots, points = dict(zip(study.best, sorted(study.outcome.winner))), []
    first, sizes = (
        len(study.outcome.results.period.base.depots),
        study.customers["depot"].value_counts(),
    )
    for place, row in enumerate(study.customers.itertuples(), first):
        about = [f"costs {words.money(row.cost)}"]
        if row.visits:
            about += [f"{counted(row.visits, 'visit')}, {row.depot_share:.0%} from {row.depot}"]
        points.append({"place": place, "depot": depots.get(row.depot), "about": about})
    return {
        "label": "",
        "costs": [],
        "depots": {
            n: [f"usual depot of {counted(sizes.get(name, 0), 'customer')}"]
            for name, n in depots.items()
        },
        "colours": {n: COLOURS[rank % len(COLOURS)] for rank, n in enumerate(depots.values())},
        "routes": [],
        "points": points,
    }
