"""A study as a workbook: the summary first, and then a sheet for each table."""

from typing import Any

from lrp.designing.answers.answers import Answers
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.wording import Wording
from lrp.showing.workbook import Summary, as_workbook

_SHEETS = (
    "networks",
    "unserved",
    "growth",
    "moves",
    "depots",
    "vehicles",
    "fleet",
    "days",
    "depot_days",
    "customers",
)
MOST_STOPS = 100_000  # with more, the sheet would take minutes to write and to open


def render_study_workbook(study: Answers) -> bytes:
    """The bytes of the study's .xlsx file. A table with no rows gets no sheet."""
    words = Wording(study)
    base = study.outcome.results.period.base
    frames = {name: getattr(study, name) for name in _SHEETS} | {"routes": study.routes()}
    notes = assumptions(study)
    if study.days["stops"].sum() <= MOST_STOPS:
        frames["stops"] = study.stops()
    else:
        notes.append("The stops are too many for a sheet. The study's JSON file has them.")
    lines: list[list[Any]] = [
        [words.total_name("total cost"), words.served_cost, words.currency],
        *([kind, cost, words.currency] for kind, cost in study.costs.items()),
        [],
        *(["assumption", None, note] for note in notes),
        *(["read as", None, remark] for remark in base.remarks),
    ]
    sentences = [*words.recommendation(), *words.holding(), *words.today(), *words.growth()]
    sheets = {name.replace("_", " "): frame for name, frame in frames.items() if len(frame)}
    return as_workbook(Summary(words.title, sentences, lines), sheets)
