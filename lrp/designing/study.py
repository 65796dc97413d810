"""Runs a study from start to end: screen, race, route the winner, and answer the what-ifs."""

import math
import os
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from lrp.designing.answers import Study, answers_of
from lrp.designing.comparing import Results
from lrp.designing.effort import PILOT, Effort, effort_within, tuning_for, usual_effort
from lrp.designing.needs import Needs, Network
from lrp.designing.outcome import Growth, Outcome
from lrp.designing.progress import Progress
from lrp.designing.race import Race
from lrp.designing.runs import Laboratory, Request, Router
from lrp.designing.screening import Choice, Screening, best_of_each_size
from lrp.formats.tables.matrices.cells import Ids
from lrp.formats.tables.options import Options
from lrp.lab.data.catalogue import Source, read_days
from lrp.lab.plan import overrides
from lrp.lab.plan.config import configure
from lrp.lab.run.runners import Runner
from lrp.lab.store.database import Store
from lrp.model.errors import InputError, unknown, warn
from lrp.model.instance import Instance, forced
from lrp.model.period import Period
from lrp.solving.execution import workers_for
from lrp.solving.registry import find
from lrp.toolkit.parameters import Checked, Count, Positive

_SETTINGS = ("runner", "output_dir", "tracking")
_GROWTH_SHARE = 0.3  # the race under growth gets this share of the first race's runs
_TODAYS_STAGES = 1  # today's network is routed on more days than the alternatives
_MOST_GROWTH, _MOST_ALTERNATIVES = 1000, 50


@dataclass(frozen=True)
class _Numbers(Checked):
    seed: Count = 0
    alternatives: Count = 0
    growth: float = 0.0
    time_limit: Positive = 1.0
    effort: Positive = 1.0


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a study is asked. `lrp.design` explains each field."""

    today: str | Sequence[str] | None = None
    alternatives: int = 3
    growth: float | None = None
    seed: int = 1
    time_limit: float | None = None
    effort: float | None = None
    workers: int | str = "auto"
    settings: Sequence[str] = ()

    def __post_init__(self) -> None:
        given = {k: v for k, v in vars(self).items() if k in vars(_Numbers()) and v is not None}
        checked = _Numbers(**given)
        for name in given:
            object.__setattr__(self, name, getattr(checked, name))
        if not -100 < checked.growth <= _MOST_GROWTH:
            raise InputError(
                f"growth is {checked.growth:g}; write a percentage above -100, up to {_MOST_GROWTH}"
            )
        if checked.alternatives > _MOST_ALTERNATIVES:
            raise InputError(
                f"alternatives is {checked.alternatives}; ask for at most {_MOST_ALTERNATIVES}"
            )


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
    columns: Mapping[str, str] | Sequence[str] = (),
    days_per_year: float | None = None,
    progress: bool = False,
) -> Study:
    """Choose one network of depots for all the days of the orders, and compare it with others.

    `source` is what `lrp.read` takes, or an instance. `today`, `open` and `close` list depots by
    their ids. `depots` is their number, or the fewest and the most. `growth` is in percent, and
    `time_limit` in wall seconds for the whole study. `effort` is the iterations of a run for each
    stop. The runs are stored in `output_dir`. `settings` are as in `["runner=slurm"]`.
    """
    began, folder = time.monotonic(), overrides.quoted(overrides.literal(os.fspath(output_dir)))
    settings = [*_listed(settings), *[f"output_dir={folder}"] * (output_dir != "outputs")]
    question = Question(
        today=today, alternatives=alternatives, growth=growth, seed=seed, time_limit=time_limit,
        effort=effort, workers=workers, settings=settings,
    )  # fmt: skip
    if isinstance(source, Instance):
        period = Period(source, [])
    else:
        options = Options(ignore, columns, days_per_year, many_days=True)
        period = read_days(source, options, rounding, encoding)
    base = forced(period.base, _listed(open), _listed(close))
    if depots is not None:
        ends = depots if isinstance(depots, Sequence) else (depots, depots)
        if len(ends) != 2:
            raise InputError(f"depots is {depots!r}; give a number, or the fewest and the most")
        base = replace(base, min_depots=ends[0] or 0, max_depots=ends[1])
    return conduct(replace(period, base=base), question, began=began, quiet=not progress)


def _listed(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(map(str, given))


def conduct(
    period: Period, question: Question, *, began: float, quiet: bool, reserve: float = 0.0
) -> Study:
    """Make the study. Its time counts from the monotonic time at which it `began`.

    It leaves so many seconds of its time limit in `reserve`, for what follows it.
    """
    limit = question.time_limit - reserve if question.time_limit else math.inf
    period = period if period.days else Period.of_one_day(period.base)
    choice, today = Choice.of(period.base), _network_of(period.base, question.today)
    for key in (each.key_or_group for each in overrides.parse(question.settings)):
        if key.split(".")[0] not in _SETTINGS:
            raise unknown("setting of a study", key, _SETTINGS)
    workers, config = workers_for(find("lns"), question.workers), configure(*question.settings)
    if config["runner"]["backend"] == "joblib" and question.workers != "auto":
        config["runner"]["n_jobs"] = workers
    with (
        closing(Progress(began, limit, quiet)) as progress,
        Runner(config["runner"]) as runner,
    ):
        if not len((needs := Needs(period, choice.sites)).servable):
            day = f" On day {period.days[0].label}," * (len(period.days) > 1)
            raise InputError(
                f"{period.base.name or 'the tables'}: no network can serve any day."
                f"{day} {needs.hopeless[0]}"
            )
        store = Store(Path(str(config["output_dir"] or "outputs")), config["tracking"]["uri"])
        lab = Laboratory(period.base.name, tuning_for(period), config, store, runner)
        screening = Screening(period, needs, choice, question.seed)
        router = Router(period, lab, progress, usual_effort(period, question.seed, question.effort))
        if question.time_limit:
            router = Router(
                period, lab, progress, _fitted(router, needs, screening, question, runner.size)
            )
        outcome = _raced(Results(router, needs), screening, question, today)
        if question.growth:
            outcome = outcome._replace(growth=_grown(outcome, lab, choice, question.growth))
        progress.begin("adding up", 0)
        study = answers_of(outcome)
    if question.time_limit and progress.elapsed > 1.1 * question.time_limit + 2:
        warn(
            f"the study took {progress.elapsed:.0f} s, more than its limit. Compiling, the race's "
            "first stage and the routes of every day cannot be left out"
        )
    return study


def _network_of(base: Instance, names: str | Sequence[str] | None) -> Network | None:
    """Today's depots, from their ids. In one text, commas or semicolons stand between the ids."""
    if names is None:
        return None
    ids, found = Ids([base.label("depots", depot) for depot in range(len(base.depots))]), set[int]()
    for text in _listed(names):
        parts = [text] if ids.place(text) is not None else text.split(";" if ";" in text else ",")
        for name in filter(None, map(str.strip, parts)):
            if (depot := ids.place(name)) is None:
                raise unknown("depot of today", name, ids.names)
            found.add(depot)
    if not found:
        raise InputError("today names no depot; list their ids, with commas between them")
    return frozenset(found)


def _fitted(
    router: Router, needs: Needs, screening: Screening, question: Question, workers: int
) -> Effort:
    """The effort that fits the time limit, at the speed of a run on the largest day.

    The first run is short and must load the kernel, so it understates the speed. If there is time
    for longer runs, one of those is timed as well.
    """
    usual, day, likeliest = router.effort, needs.peaks()[-1], screening.ranked()[0]
    network = screening.choice.sites if screening.merits[likeliest].doubtful else likeliest

    def timed(per_stop: float) -> Effort:
        router.effort, router.results = usual._replace(per_stop=per_stop), {}
        router.progress.begin("timing a first run", 1)
        router.route([request := Request(network, day)])
        iterations = router.effort.iterations(len(router.period.days[day].customers))
        return effort_within(
            usual,
            router.period,
            seconds=max(0.0, router.progress.seconds_left)
            * workers
            / (1 + _GROWTH_SHARE / 2 * bool(question.growth)),
            rate=iterations / (router.results[request].wall_seconds or 1.0),
            is_given=question.effort is not None,
        )

    effort = timed(PILOT)
    return timed(effort.per_stop) if effort.per_stop > PILOT else effort


def _raced(
    results: Results, screening: Screening, question: Question, today: Network | None
) -> Outcome:
    runs = results.router.effort.race_runs
    reserve = len(results.needs.servable) + int(_GROWTH_SHARE * runs) * bool(question.growth)
    race = Race(results, screening, runs=runs, reserve=reserve)
    race.run("racing", [today] if today and screening.choice.allows(today) else [])

    def reported() -> tuple[list[Network], list[Network]]:
        ranked = list(dict.fromkeys([race.leader, *race.ranked()]))
        best = best_of_each_size([*ranked, *screening.ranked()], screening.sizes(), 1)
        return ranked[: 1 + question.alternatives], best

    def compare() -> None:
        """More days may change who is reported, so this goes on until all of those have them."""
        done: set[Network] = set()
        while fresh := [n for group in reported() for n in group if n not in done]:
            race.report(fresh)
            done.update(fresh)

    compare()
    if today:
        race.report([today], _TODAYS_STAGES)
    race.settle()
    race.crown()
    compare()
    ranking, by_size = reported()
    return Outcome(
        results, ranking, by_size, today, screened=len(screening.merits), raced=len(race.reached)
    )


def _grown(outcome: Outcome, lab: Laboratory, choice: Choice, percent: float) -> Growth:
    """Race again with more demand. The networks that were best before take part."""
    before, period = outcome.results.router, outcome.results.period.grown(percent)
    router = Router(period, lab, before.progress, before.effort, f" {percent:+g}%")
    router.progress.begin("screening the networks with more demand", 0)
    results = Results(router, Needs(period, choice.sites))
    if not len(results.needs.servable):
        return Growth(percent, results, outcome.winner)
    screening = Screening(period, results.needs, choice, router.effort.seed)
    race = Race(results, screening, runs=int(_GROWTH_SHARE * router.effort.race_runs), reserve=0)
    race.run("racing, with more demand,", outcome.ranking[:3])
    race.report([outcome.winner])
    race.settle()
    return Growth(percent, results, race.leader)
