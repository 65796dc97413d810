"""Compares studies that may choose any site with one that is tied to a few good sites.

The free study may choose every network of the tied one, so it should never cost more.
"""

import math
from collections.abc import Iterable, Iterator
from tempfile import TemporaryDirectory
from typing import NamedTuple

from joblib import Parallel, delayed

import lrp
from tools.studies.regions import generate_study

_SEEDS = (1, 2, 3)


class Compared(NamedTuple):
    """By how many percent the free studies are dearer than the tied one."""

    head: str  # describes the study
    winners: list[float]  # for each seed
    sizes: float  # the most for the best network of any size, with any seed


def traps(numbers: Iterable[int], jobs: int) -> Iterator[str]:
    """Generated studies with three seeds, each against one that is tied to the best sites known."""
    yield "study  kind        sites  days  stops  depots  seed 1  seed 2  seed 3  any size"
    found = []
    for own in Parallel(jobs, return_as="generator")(map(delayed(_compared), numbers)):
        found.append(own)
        winners = "".join(f"{percent:+8.2f}" for percent in own.winners)
        yield f"{own.head}{winners}{own.sizes:+10.2f}"
    worst = "".join(f"{max(seed):+8.2f}" for seed in zip(*(own.winners for own in found)))
    yield f"{'worst':45}{worst}{max(own.sizes for own in found):+10.2f}"


def _compared(number: int) -> Compared:
    """The tied study has the generator's guesses, and the best networks of every free study."""
    tables, kind, guesses = generate_study(number)
    with TemporaryDirectory() as store:
        free = [lrp.design(tables, seed=seed, workers=1, output_dir=store) for seed in _SEEDS]
        known = guesses.union(*(depots for study in free for depots in _best_of_sizes(study)))
        closed = sorted(set(tables["depots"]["id"]) - known)
        tied = lrp.design(tables, close=closed, workers=1, output_dir=store)
    costs = {len(depots): cost for depots, cost in _best_of_sizes(tied).items()}
    sizes = [
        _dearer(cost, costs[len(depots)])
        for study in free
        for depots, cost in _best_of_sizes(study).items()
        if len(depots) in costs
    ]
    days = len(tied.days)
    head = f"{number:5}  {kind:10}{len(tables['depots']):7}{days:6}"
    head += f"{len(tables['orders']) / days:7.0f}{len(tied.best):8}"
    winners = [_dearer(study.cost, tied.cost) for study in free]
    return Compared(head, winners, max(sizes))


def _dearer(cost: float, reference: float) -> float:
    """In percent. A network that fails a day is infinitely dearer than one that does not."""
    if math.isnan(reference):
        return 0.0
    return math.inf if math.isnan(cost) else 100 * (cost / reference - 1)


def _best_of_sizes(study: lrp.Study) -> dict[tuple[str, ...], float]:
    """The best network of each size, with its cost, which is not a number if it fails a day."""
    best = study.networks[study.networks["best_of_size"]]
    return dict(zip(best["depots"], best["cost"]))
