"""Granular simulated annealing (LRPH paper, section 3.1; thesis, section 3.3.2)."""

from collections.abc import Iterator
from dataclasses import dataclass

from lrp.papers.granular.neighbourhoods import ALL
from lrp.papers.granular.walk import Walk
from lrp.papers.procedures.improvement.phase import improving
from lrp.papers.procedures.improvement.schedules import IterationCounter, Sparsifier, times_n
from lrp.papers.procedures.parameter_groups import Granular, Improvement, Penalised
from lrp.toolkit.context import Context
from lrp.toolkit.parameters import Amount, Positive, Share, Size

_CHUNK = 10_000  # the most iterations between two looks at the clock


@dataclass(frozen=True)
class Parameters(Improvement, Granular, Penalised):
    """The parameters of `gsa`."""

    temperature: Positive  # T_0: the first temperature
    cooling: Share  # alpha, theta: the factor of one cooling
    cooling_period: Size  # N_cool: iterations between coolings
    iterations: Amount  # N_stop: random moves, times n


def stretches(walk: Walk, p: Parameters, context: Context) -> Iterator[float]:
    """Anneal, and yield the temperature after each stretch of random moves."""
    counter = IterationCounter(walk, context, times_n(walk, p.iterations))
    sparsifier = Sparsifier(walk, p)
    while counter.running():
        coolings, since = divmod(counter.done, p.cooling_period)
        steps = int(
            min(p.cooling_period - since, sparsifier.left, counter.limit - counter.done, _CHUNK)
        )
        temperature = p.temperature * p.cooling**coolings
        walk.anneal(ALL, temperature, steps)
        counter.done += steps
        sparsifier.advance(steps)
        yield temperature


def improve(walk: Walk, p: Parameters, context: Context) -> None:
    """Anneal until the iterations or the time are spent."""
    for _ in stretches(walk, p, context):
        pass


search = improving(improve)
