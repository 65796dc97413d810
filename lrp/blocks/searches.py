"""Local searches on the sparse graph, with the five neighbourhoods of the published methods."""

from collections.abc import Iterable, Iterator

from lrp.blocks.working import WorkingSolution
from lrp.model.errors import InputError, unknown
from lrp.papers import gsa
from lrp.papers.granular.neighbourhoods import NAMES

NEIGHBOURHOODS = tuple(NAMES)
_CHUNK = 10_000  # random moves between two looks at the clock


def _kinds(neighbourhoods: str | Iterable[str]) -> int:
    """The named neighbourhoods as the kernel takes them, with a bit for each."""
    names = {neighbourhoods} if isinstance(neighbourhoods, str) else set(neighbourhoods)
    if strange := names - set(NAMES):
        raise unknown("neighbourhood", strange.pop(), NAMES)
    if not names:
        raise InputError("name at least one neighbourhood")
    return sum(NAMES[name] for name in names)


def descend(
    work: WorkingSolution, neighbourhoods: Iterable[str] = NEIGHBOURHOODS, strict: bool = True
) -> int:
    """Make the best move until none lowers the value or the time is over; return their number.

    If `strict`, no move may add to a broken limit, so a feasible solution stays feasible.
    """
    walk = work._searching()
    kinds = _kinds(neighbourhoods)
    count = 0
    with work._rules(strict=bool(strict)):
        while not work.context.expired() and walk.descent_step(kinds):
            count += 1
    work._changed()
    return count


def anneal(
    work: WorkingSolution,
    temperature: float,
    moves: int,
    neighbourhoods: Iterable[str] = NEIGHBOURHOODS,
) -> None:
    """Try so many random moves at one temperature, which is in units of cost."""
    walk = work._searching()
    kinds = _kinds(neighbourhoods)
    for done in range(0, moves, _CHUNK):
        walk.anneal(kinds, float(temperature * walk.network.scale), min(_CHUNK, moves - done))
        work._changed()
        if work.context.expired():
            break


def tabu_search(
    work: WorkingSolution,
    steps: int,
    neighbourhoods: Iterable[str] = NEIGHBOURHOODS,
    tenure: tuple[int, int] = (5, 10),
) -> None:
    """Make so many best allowed moves. Each is tabu for a number of steps within `tenure`."""
    walk = work._searching()
    kinds = _kinds(neighbourhoods)
    least, most = map(int, tenure)
    if not 0 <= least <= most:
        raise InputError(f"tenure is {tenure}; give the fewest steps and the most")
    with work._rules(tenure_min=least, tenure_max=most):
        for _ in range(steps):
            if walk.tabu_step(kinds):
                work._changed()
            if work.context.expired():
                break
    # The descent shares the scan, and would otherwise avoid the edges that are still tabu.
    walk.state.tabu[:] = 0
    work._changed()


def gsa_steps(work: WorkingSolution) -> Iterator[float]:
    """Run `gsa`, and yield the temperature after each stretch of its moves, in units of cost.

    The caller may change the solution in between. It has the parameters of the working solution.
    """
    walk = work._searching()
    for temperature in gsa.stretches(walk, work._parameters, work.context):
        work._changed()
        yield temperature / walk.network.scale
        work._searching()
