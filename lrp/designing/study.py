"""Runs a study from start to end: screen, race, route the winner, and answer the what-ifs."""

import math
import os
import time
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace

from lrp.designing.choice import Choice
from lrp.designing.effort import PILOT, Effort, effort_within, tuning_for, usual_effort
from lrp.designing.estimates.from_orders import OrdersEstimate
from lrp.designing.estimates.screening import Screening
from lrp.designing.needs import Needs
from lrp.designing.outcome import Growth, Outcome
from lrp.designing.progress import Progress
from lrp.designing.question import Question
from lrp.designing.racing.comparing import Results
from lrp.designing.racing.race import Brief, Race
from lrp.designing.result import Study
from lrp.designing.runs import Request, Router
from lrp.designing.sampling import Sample
from lrp.formats.named.catalogue import Source, read_with
from lrp.formats.tables.options import Options, Pairs
from lrp.formats.tables.words import Ids
from lrp.lab.run.on_request import OpenExperiment
from lrp.model.errors import InputError, unknown, warn
from lrp.model.instance import Instance, forced
from lrp.model.period import Network, Period
from lrp.model.reach import ADVICE, naming_others

_GROWTH_SHARE = 0.3  # the race under growth gets this share of the first race's runs
_GROWTH_FAVOURITES = 3  # so many of the best networks race again under growth
_MOST_NAMED_DAYS = 5  # in the warning about days that no network can serve
_OVERRUN_FACTOR = 1.1  # a study is late if it takes so many times its limit, and the grace as well
_GRACE_SECONDS = 2


def design(
    source: Source | Instance,
    *,
    today: str | Sequence[str] | None = None,
    depots: int | tuple[int | None, int | None] | None = None,
    alternatives: int = 3,
    growth: float | None = None,
    open: Sequence[str] = (),
    close: Sequence[str] = (),
    seed: int = 1,
    time_limit: float | None = None,
    effort: float | None = None,
    workers: int | str = "auto",
    output_dir: str | os.PathLike[str] = "outputs",
    settings: Sequence[str] = (),
    rounding: str | None = None,
    encoding: str | None = None,
    ignore: Sequence[str] = (),
    columns: Pairs = (),
    keep: Pairs = (),
    days_per_year: float | None = None,
    progress: bool = False,
) -> Study:
    """Choose one network of depots for all the days of the orders, and compare it with others.

    `source` is what `lrp.read` takes, or an instance. `today`, `open` and `close` list depots by
    their ids. `depots` is their number, or the fewest and the most. `growth` is in percent, and
    `time_limit` in wall seconds for the whole study. `effort` is the iterations of a run for each
    stop. The runs are stored in `output_dir`. `settings` are as in `["runner=slurm"]`.
    """
    began = time.monotonic()
    question = Question(
        today=today,
        alternatives=alternatives,
        growth=growth,
        seed=seed,
        time_limit=time_limit,
        effort=effort,
        workers=workers,
        settings=_texts(settings),
        output_dir=None if output_dir == "outputs" else os.fspath(output_dir),
    )
    if isinstance(source, Instance):
        period = Period(source, [])
    else:
        options = Options(
            rounding=rounding,
            encoding=encoding,
            ignore=ignore,
            columns=columns,
            keep=keep,
            days_per_year=days_per_year,
            many_days=True,
        )
        period = read_with(source, options).period
    base = forced(period.base, _texts(open), _texts(close))
    if depots is not None:
        ends = depots if isinstance(depots, Sequence) else (depots, depots)
        if len(ends) != 2:
            raise InputError(f"depots is {depots!r}; give a number, or the fewest and the most")
        fewest, most = ends
        base = replace(base, min_depots=fewest or 0, max_depots=most)
    return conduct(replace(period, base=base), question, began=began, quiet=not progress)


def _texts(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(map(str, given))


def conduct(
    period: Period, question: Question, *, began: float, quiet: bool, reserve: float = 0.0
) -> Study:
    """Make the study. Its time counts from the monotonic time at which it `began`.

    It leaves so many seconds of its time limit in `reserve`, for what follows it.
    """
    limit = question.time_limit - reserve if question.time_limit else math.inf
    if not period.orders:
        period = period.as_one_day()
    choice = Choice.of(period.base)
    today = _network_of(period.base, question.today)
    lab = OpenExperiment(
        name=f"design-{period.base.name}",
        algorithm="lns",
        parameters=tuning_for(period),
        settings=question.settings,
        output_dir=question.output_dir,
        workers=question.workers,
    )
    needs = Needs(period, choice.sites)
    _name_what_cannot_be_served(period, needs)
    with closing(Progress(began, limit, quiet)) as progress, lab:
        sample = Sample(period, needs, question.seed)
        screening = _screened(period, needs, sample, question.seed)
        effort = usual_effort(period, question.seed, question.effort)
        if question.time_limit:
            pilot = Router(period, lab, progress, effort)
            likeliest = screening.ranked[0]
            network = choice.sites if screening.merits[likeliest].doubtful else likeliest
            effort = _fitted(pilot, Request(network, sample.peaks[0]), question, lab.runs_at_once)
        results = Results(Router(period, lab, progress, effort), needs, sample)
        outcome = _raced(results, screening, question, today)
        if question.growth:
            outcome = outcome._replace(growth=_grown(outcome, lab, question.growth))
        progress.begin("adding up", 0)
        study = Study.of(outcome)
    if (
        question.time_limit
        and progress.elapsed > _OVERRUN_FACTOR * question.time_limit + _GRACE_SECONDS
    ):
        warn(
            f"the study took {progress.elapsed:.0f} s, more than its limit. Compiling, the race's "
            "first stage and the routes of every day cannot be left out"
        )
    return study


def _network_of(base: Instance, names: str | Sequence[str] | None) -> Network | None:
    """Today's depots, from their ids. In one text, commas or semicolons stand between the ids."""
    if names is None:
        return None
    ids = Ids([base.label("depots", depot) for depot in range(len(base.depots))])
    found: set[int] = set()
    for text in _texts(names):
        separator = ";" if ";" in text else ","
        is_one_id = ids.place(text) is not None
        parts = [text] if is_one_id else text.split(separator)
        for name in filter(None, map(str.strip, parts)):
            if (depot := ids.place(name)) is None:
                raise unknown("depot of today", name, ids.names)
            found.add(depot)
    if not found:
        raise InputError("today names no depot; list their ids, with commas between them")
    return frozenset(found)


def _name_what_cannot_be_served(period: Period, needs: Needs) -> None:
    """Refuse customers whom no site reaches, and warn of the days that are too large for all."""
    base, days = period.base, period.days
    where = base.name or "the tables"

    def with_reason(day: int) -> str:
        reason = needs.hopeless[day]
        return f"on day {days[day].label}, {reason}" if len(days) > 1 else reason

    if needs.stranded:
        first, *others = needs.stranded
        names = [base.label("customers", customer) for customer in others]
        reason = with_reason(needs.stranded[first])
        raise InputError(f"{where}: {reason}. {naming_others(names)}{ADVICE}")
    if not len(needs.servable):
        raise InputError(f"{where}: no network can serve any day; {with_reason(0)}")
    if needs.hopeless:
        named = list(map(with_reason, list(needs.hopeless)[:_MOST_NAMED_DAYS]))
        warn(
            f"no network can serve {len(needs.hopeless)} of the {len(days)} days, so the study "
            f"will give no cost for the whole period: {'; '.join(named)}"
        )


def _screened(period: Period, needs: Needs, sample: Sample, seed: int) -> Screening:
    """The networks, ranked by the orders alone."""
    choice = Choice.of(period.base)
    estimate = OrdersEstimate(period, sample, choice)
    screening = Screening(period.base, needs, choice, estimate)
    screening.search(estimate.starts(seed), seed)
    return screening


def _fitted(pilot: Router, request: Request, question: Question, workers: int) -> Effort:
    """The effort that fits the time limit, at the speed with which the `pilot` makes this run.

    The first run is short and must load the kernel, so it understates the speed. If there is time
    for longer runs, one of those is timed as well.
    """
    usual, period = pilot.effort, pilot.period
    passes = 1  # over all the days: the winner's, and one for each what-if
    races = 1.0  # the work of all races, as a multiple of the first one's
    if question.today:
        passes += 1
    if question.growth:
        passes += 1
        races += _GROWTH_SHARE / 2

    def timed(per_stop: float) -> Effort:
        pilot.effort = usual._replace(per_stop=per_stop)
        pilot.results = {}
        pilot.progress.begin("timing a first run", 1)
        pilot.route([request])
        iterations = pilot.effort.iterations(len(period.days[request.day].customers))
        return effort_within(
            usual,
            period,
            seconds=max(0.0, pilot.progress.seconds_left) * workers / races,
            rate=iterations / (pilot.results[request].wall_seconds or 1.0),
            is_given=question.effort is not None,
            passes=passes,
        )

    effort = timed(PILOT)
    return timed(effort.per_stop) if effort.per_stop > PILOT else effort


def _raced(
    results: Results, screening: Screening, question: Question, today: Network | None
) -> Outcome:
    """Race the networks that the `screening` has ranked, and route today's on every day."""
    effort = results.router.effort
    growth_runs = len(results.needs.servable) + int(_GROWTH_SHARE * effort.race_runs)
    brief = Brief(
        alternatives=question.alternatives,
        wants_sizes=True,
        race_runs=effort.race_runs,
        whole_runs=effort.whole_runs,
        reserve=growth_runs if question.growth else 0,
    )
    race = Race(results, Choice.of(results.period.base), screening, brief)
    race.run(known=[today] if today else [])
    return Outcome(
        results=results,
        ranking=race.ranking(),
        by_size=race.by_size(),
        today=today,
        screened=len(race.screened),
        raced=race.raced,
    )


def _grown(outcome: Outcome, lab: OpenExperiment, percent: float) -> Growth:
    """Race again with more demand. The winner is routed on every day, and its rivals take part."""
    before = outcome.results.router
    effort = before.effort
    period = before.period.grown(percent)
    choice = Choice.of(period.base)
    router = Router(period, lab, before.progress, effort, mark=f" {percent:+g}%")
    router.progress.begin("screening the networks under growth", 0)
    needs = Needs(period, choice.sites)
    sample = Sample(period, needs, effort.seed)
    results = Results(router, needs, sample)
    if not len(needs.servable):
        return Growth(percent, results, outcome.winner)
    brief = Brief(
        alternatives=1,
        wants_sizes=False,
        race_runs=int(_GROWTH_SHARE * effort.race_runs),
        whole_runs=int(_GROWTH_SHARE * effort.whole_runs),
        mark=", under growth",
    )
    race = Race(results, choice, _screened(period, needs, sample, effort.seed), brief)
    race.run(outcome.ranking[:_GROWTH_FAVOURITES], known=[outcome.winner])
    return Growth(percent, results, race.leader)
