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
    """The percentages by which a generated study's free choices are dearer than its tied one."""

    head: str  # describes the study
    winners: list[float]  # for each seed
    sizes: float  # the most for the best network of any size, with any seed


def traps(numbers: Iterable[int], jobs: int) -> Iterator[str]:
    """Make generated studies with three seeds, and compare each with one tied to good sites."""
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
        known = set(guesses)
        for study in free:
            known.update(*_best_of_sizes(study))
        closed = sorted(set(tables["depots"]["id"]) - known)
        tied = lrp.design(tables, close=closed, workers=1, output_dir=store)
    costs = {len(depots): cost for depots, cost in _best_of_sizes(tied).items()}
    sizes = []
    for study in free:
        for depots, cost in _best_of_sizes(study).items():
            if len(depots) in costs:
                sizes.append(_dearer(cost, costs[len(depots)]))
    days = len(tied.days)
    head = f"{number:5}  {kind:10}{len(tables['depots']):7}{days:6}"
    head += f"{len(tables['orders']) / days:7.0f}{len(tied.best):8}"
    winners = [_dearer(study.cost, tied.cost) for study in free]
    return Compared(head, winners, max(sizes))


def _dearer(cost: float, reference: float) -> float:
    """By how many percent the cost is above the reference; infinite if only it fails a day."""
    if math.isnan(reference):
        return 0.0
    return math.inf if math.isnan(cost) else 100 * (cost / reference - 1)


def _best_of_sizes(study: lrp.Study) -> dict[tuple[str, ...], float]:
    """The best network of each size, with its cost, which is not a number if it fails a day."""
    best = study.networks[study.networks["best_of_size"]]
    return dict(zip(best["depots"], best["cost"]))
