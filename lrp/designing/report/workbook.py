"""A study as a workbook: the summary first, and then a sheet for each table."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from lrp.designing.answers.study import Study
from lrp.designing.report.assumptions import assumptions
from lrp.designing.report.wording import Wording
from lrp.formats.tables.writing.styled_workbook import Summary, render_styled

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


def render_study_workbook(study: Study) -> bytes:
    words, base = Wording(study), study.outcome.results.period.base
    frames = {name: getattr(study, name) for name in _SHEETS} | {"routes": study.routes()}
    notes = assumptions(study)
    if study.days["stops"].sum() <= MOST_STOPS:
        frames["stops"] = study.stops()
    else:
        notes.append("The stops are too many for a sheet. The study's JSON file has them.")
    lines: list[list[Any]] = [
        [words.total.replace("total", "total cost"), words.served_cost, words.currency],
        *([kind, cost, words.currency] for kind, cost in study.costs.items()),
        [],
        *(["assumption", None, note] for note in notes),
        *(["read as", None, remark] for remark in base.remarks),
    ]
    sentences = [*words.recommendation(), *words.holding(), *words.today(), *words.growth()]
    tables = {name.replace("_", " "): _rows(frame) for name, frame in frames.items() if len(frame)}
    return render_styled(Summary(words.title, sentences, lines), tables)


def _rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    yield list(frame.columns)
    for row in frame.astype(object).itertuples(index=False, name=None):
        yield [", ".join(value) if isinstance(value, tuple) else value for value in row]
