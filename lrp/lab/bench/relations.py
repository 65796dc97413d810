"""Whether `lns` ever pays for freedom: a looser instance should never get the dearer plan."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from joblib import Parallel, delayed

from lrp.lab.data.pairs import HUGE, generate_pair
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.solving.execution import solve

_FEWEST = 200  # customers of a pair
_MOST = 1000
_CUSTOMERS_A_SECOND = 100  # sets the time limit of each solve
_LISTED = 0.5  # percent by which the looser instance must be dearer for its pair to be listed


class Comparison(NamedTuple):
    """The costs found for a pair. A cost is infinite if no feasible plan was found."""

    seed: int
    description: str
    tighter: float
    looser: float

    @property
    def excess(self) -> float:
        """The percentage by which the looser instance is dearer; 0 if neither has a plan.

        Huge costs are left out if both plans pay the same, since they would hide all others.
        """
        if self.looser == self.tighter:
            return 0.0
        if self.looser // HUGE == self.tighter // HUGE:
            return 100 * ((self.looser % HUGE) / (self.tighter % HUGE) - 1)
        return 100 * (self.looser / self.tighter - 1)


def relations(pairs: int = 200, seed: int = 0) -> Iterator[str]:
    """Solve so many generated pairs on all cores, the first of which has this seed."""
    yield (
        f"lns on {pairs} pairs of {_FEWEST} to {_MOST:,} customers, "
        f"with n/{_CUSTOMERS_A_SECOND} s for each solve"
    )
    yield f"Pairs in which the looser instance is over {_LISTED}% dearer, or has no plan:"
    jobs = (delayed(compare)(number, _FEWEST, _MOST) for number in range(seed, seed + pairs))
    excesses = []
    for found in Parallel(n_jobs=-1, return_as="generator")(jobs):
        excesses.append(found.excess)
        if found.excess > _LISTED or found.looser == math.inf:
            yield f"  seed {found.seed}: {found.excess:+.2f}%; {found.description}"
    for percent in (1, 3):
        count = sum(excess > percent for excess in excesses)
        yield f"Over {percent}% dearer: {count} of {pairs}"
    yield f"The worst: {max(excesses):+.2f}%"


def compare(seed: int, fewest: int, most: int) -> Comparison:
    """Solve both instances of the pair with this seed."""
    pair = generate_pair(seed, fewest, most)
    size = f"{len(pair.looser.customers)} customers, {len(pair.looser.depots)} depots"
    kind = pair.kind._asdict()
    traits = ", ".join(f"{name}: {value}" for name, value in kind.items() if value != "none")
    description = f"{pair.loosening}; {size}, {traits}"
    return Comparison(seed, description, tighter=_cost(pair.tighter), looser=_cost(pair.looser))


def _cost(instance: Instance) -> float:
    try:
        result = solve(instance, time_limit=len(instance.customers) / _CUSTOMERS_A_SECOND)
    except InputError:  # the screening has proved that there is no plan
        return math.inf
    return result.cost if result.feasible else math.inf
