"""How hard a study works: the iterations of each run, and the runs that the race may take.

By default both follow from the size of the data alone, so that the next study of the same data
finds its runs in the store.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from lrp.model.period import Period

_WORK = 36e6  # iterations of a whole study, by default
_RACE_RUNS = 400  # that go into other networks than the winner
_RACE_RUNS_PER_DAY = 50  # the most of those for each day of a short period
_WHOLE_NETWORKS = 14  # so many further networks are routed on every day, if that is cheap
_LEAST_FOR_WHOLE = 300  # to pay for those, the runs are shortened to so many iterations for a stop
_LEAST = 120  # iterations for each stop
_USUAL_MOST = 2500  # the most by default
_MOST = 20_000  # the most under a long time limit
_LEAST_IN_HASTE = 5
_FEWEST_ITERATIONS = 10_000  # of a run
_ENOUGH_PER_PAIR = 40  # iterations for each pair of a run's stops
_OVERHEAD = 15_000  # what it takes to make, verify and store a run, in iterations
_HANDLING_SECONDS = 0.06  # the same in seconds
_SECONDS_PER_STOP = 0.0006  # that each stop adds to those
_PLANNED_SHARE = 0.85  # of a time limit
_LEAST_RACE = 0.6  # in haste, the race gets so many runs for each day before the runs get longer
PILOT = 100  # iterations for each stop of the run that tells how fast the machine is
_LARGE_DAY = 300  # a day with more stops than this is large
_WHOLE_DAY = 1_000_000  # the size of a region that holds all the stops of any day


class Effort(NamedTuple):
    """How long a study's runs are, and how many it may make."""

    per_stop: float  # iterations
    race_runs: int  # that may go into other networks than the winner
    whole_runs: int  # further runs, which route the finalists on more days than a sample has
    seed: int

    def iterations(self, stops: int) -> int:
        """The iterations of a run on a day with so many stops."""
        least = min(_FEWEST_ITERATIONS, _FEWEST_ITERATIONS * self.per_stop / _LEAST)
        return math.ceil(max(least, min(self.per_stop, _ENOUGH_PER_PAIR * stops) * stops))


def usual_effort(period: Period, seed: int, per_stop: float | None = None) -> Effort:
    """The default, or that with the user's iterations `per_stop`. Small days get more runs."""
    days = len(period.days)
    stops = _mean_stops(period)
    runs = min(_RACE_RUNS, _RACE_RUNS_PER_DAY * days)
    wanted = _WHOLE_NETWORKS * days

    def affordable(runs: int) -> int:
        return min(max(_rounded(_WORK / (days + runs) / stops), _LEAST), _USUAL_MOST)

    usual = max(affordable(runs + wanted), min(affordable(runs), _LEAST_FOR_WHOLE))
    effort = Effort(per_stop or usual, runs, 0, seed)
    spare = int(_WORK / (effort.iterations(round(stops)) + _OVERHEAD)) - days - runs
    return effort._replace(whole_runs=max(0, min(spare, wanted)))


def effort_within(
    usual: Effort, period: Period, *, seconds: float, rate: float, is_given: bool, passes: int = 1
) -> Effort:
    """The effort that fits into so many `seconds` of all workers, at a `rate` of iterations.

    If the effort `is_given` by the user, only the number of runs is fitted. Whatever the time,
    every day is routed in so many `passes`.
    """
    days = passes * len(period.days)
    stops = _mean_stops(period)
    seconds *= _PLANNED_SHARE
    handling = _HANDLING_SECONDS + _SECONDS_PER_STOP * stops

    def per_stop(runs: float) -> float:
        return _rounded(max(_LEAST_IN_HASTE, (seconds / runs - handling) * rate / stops))

    fitting = max(
        per_stop(days + usual.race_runs + usual.whole_runs),
        min(_LEAST, per_stop(days * (1 + _LEAST_RACE) + 10)),
    )
    effort = usual if is_given else usual._replace(per_stop=min(fitting, _MOST))
    runs = max(0, int(seconds / (handling + effort.iterations(round(stops)) / rate)) - days)
    whole_runs = max(0, min(runs - usual.race_runs, usual.whole_runs))
    race_runs = min(runs - whole_runs, 4 * usual.race_runs)
    return effort._replace(race_runs=race_runs, whole_runs=whole_runs)


def tuning_for(period: Period) -> dict[str, Any]:
    """The parameters of `lns` that differ from its defaults, since a study's runs are short.

    A short run settles its vehicles early, and chooses them better if it starts hotter. On a large
    day it has time for one long annealing only. That must cover every stop.
    """
    tuning: dict[str, Any] = {"profiles": {"windows": {"hot": 3}}}
    if _mean_stops(period) > _LARGE_DAY:
        tuning["wide_region"] = _WHOLE_DAY
    return tuning


def _mean_stops(period: Period) -> float:
    return float(np.mean([len(day.customers) for day in period.days]))


def _rounded(iterations: float) -> int:
    """Down to one of a few values, so that slightly other data or timings keep the stored runs."""
    power = 10 ** math.floor(math.log10(iterations))
    return int(max(step for step in (1, 1.5, 2, 3, 4, 5, 7) if step * power <= iterations) * power)
