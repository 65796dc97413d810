"""A descent in the five neighbourhoods of the published methods, on the whole model."""

from collections.abc import Iterable

from lrp.blocks.kernel import descent
from lrp.blocks.working import WorkingSolution
from lrp.model.errors import InputError, unknown
from lrp.papers.granular.neighbourhoods import NAMES

NEIGHBOURHOODS = tuple(NAMES)
_CHUNK = 200  # moves between two looks at the clock
# The features under which a route's cost is more than its vehicle and the length of a round trip.
_BEYOND_LENGTH = {"costs per hour", "handling costs", "open routes", "several trips"}


def kinds_of(neighbourhoods: str | Iterable[str]) -> int:
    """The named neighbourhoods as the kernels take them, with a bit for each."""
    names = {neighbourhoods} if isinstance(neighbourhoods, str) else set(neighbourhoods)
    if strange := names - set(NAMES):
        raise unknown("neighbourhood", strange.pop(), NAMES)
    if not names:
        raise InputError("name at least one neighbourhood")
    return sum(NAMES[name] for name in names)


def descend(
    work: WorkingSolution, neighbourhoods: Iterable[str] = NEIGHBOURHOODS, strict: bool = True
) -> int:
    """Make moves that lower the value until none is found or the time is over; count them.

    It looks at the customers who have had a new neighbour on their route since the last descent.
    If `strict`, no move may add to a broken limit, so a feasible solution stays feasible.
    """
    work._require_all_inserted()
    routing = work._routing
    problem = work._search.problem
    asked = descent.Descent(
        kinds=kinds_of(neighbourhoods),
        strict=bool(strict),
        by_length=not (problem.function or work.instance.features & _BEYOND_LENGTH),
        symmetric=problem.network.symmetric,
        settled=routing.settled,
        listed=routing.listed,
        loads=routing.loads,
    )
    if routing.last_descent.tolist() != [asked.kinds, asked.strict]:
        routing.last_descent[:] = asked.kinds, asked.strict
        routing.settled[:] = 0
    count = 0
    while not work.context.expired():
        made = descent.descend(routing.reference, asked, _CHUNK)
        count += made
        if made < _CHUNK:
            break
    work._changed()
    return count
