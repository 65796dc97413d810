"""What a study takes for granted, in sentences."""

from collections.abc import Iterator

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.customers import RULE
from lrp.designing.report.wording import with_and
from lrp.model.period import Period
from lrp.showing.wording import counted

_ALWAYS = 1 - 1e-9  # a share of visits that is all of them, but for rounding


def assumptions(study: Answers) -> list[str]:
    """The assumptions about the data first, and then those of the method."""
    return [
        *_of_the_data(study.outcome.results.period),
        *_of_the_plans(study),
        *_of_the_race(study),
    ]


def _of_the_data(period: Period) -> Iterator[str]:
    base = period.base
    if base.matrix is not None:
        yield "Distances are those of the table that was given."
    elif base.timed and base.durations is None:
        yield (
            "Distances are straight lines, and driving times follow from them. Roads are longer, "
            "so real routes cost more and may not fit their hours."
        )
    else:
        yield "Distances are straight lines. Roads are longer, so real routes cost more."
    if period.ignored:
        names = with_and([f"'{title}'" for title in period.ignored])
        yield f"These columns or tables of the data were ignored: {names}."


def _of_the_plans(study: Answers) -> Iterator[str]:
    period = study.outcome.results.period
    yield (
        "Depots are chosen once, and each is paid for on every day. Each day has its own routes, "
        "the whole fleet and each depot's whole capacity."
    )
    changing = int((study.customers["depot_share"] < _ALWAYS).sum())
    yield (
        "A customer may change depot from day to day. In the best network's plans, that holds for "
        f"{changing:,} of {counted(int(study.customers['depot'].count()), 'customer')}."
    )
    yield (
        "A customer's orders of one day are one stop, unless their windows do not overlap or no "
        "vehicle holds them together. A day that fails or skips a stop is also tried with a stop "
        "for each order. An order that no vehicle holds is cut into full loads."
    )
    if any(period.ownership):
        yield (
            "A vehicle with a fixed cost for a week, a month or a year is paid for on every day, "
            "and each depot has as many as it needs on its busiest day. That fleet was counted "
            "from the plans. Each day was planned as if its vehicles were hired, so a smaller "
            "fleet may do, and an idle vehicle might have saved a hired one or a skipped order."
        )
    if study.outcome.growth:
        yield "Growth changes the size of every order, and adds no orders."
    yield RULE


def _of_the_race(study: Answers) -> Iterator[str]:
    outcome, effort = study.outcome, study.outcome.results.router.effort
    yield (
        f"Of {counted(outcome.screened, 'network')} that were estimated, {outcome.raced:,} were "
        "routed on some or all of the days, always with the peaks. The best was routed on every "
        "day. A better network may exist."
    )
    yield (
        f"Every run had up to about {effort.per_stop:,g} iterations for each stop, with seed "
        f"{effort.seed}. Longer runs would find somewhat cheaper routes for every network."
    )
    yield (
        "A network is compared with the best on the same days. If those are a sample, the "
        "difference is carried over to the period. The figure after ± is its standard error, from "
        "the scatter between repeated runs and from the days that were not routed. Two networks "
        "cannot be told apart if they differ by less than twice that."
    )
    yield "A network that cannot serve some day has no cost, and ranks after all that can."
