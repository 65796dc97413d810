"""Tells which profiles suit an instance. A profile has values for some of the parameters."""

from collections.abc import Callable

from lrp.lns.preparation.problem import SearchProblem
from lrp.toolkit.network import customers_of

_SPARSE = 0.1  # the share of the roads between neighbours that are missing
_BARRED = 0.2  # the share of the pairs of a customer and a vehicle type that are not allowed


def _is_sparse(problem: SearchProblem) -> bool:
    return problem.roads.missing_share > _SPARSE


def _has_windows(problem: SearchProblem) -> bool:
    return problem.instance.scheduled


def _is_barred(problem: SearchProblem) -> bool:
    barred = problem.resources.allowed.by_vehicle[:, customers_of(problem.network)]
    return _has_windows(problem) and barred.mean() > _BARRED


# In the order in which they are laid over each other.
PROFILES: dict[str, Callable[[SearchProblem], bool]] = {
    "sparse": _is_sparse,
    "windows": _has_windows,
    "barred": _is_barred,
}


def profiles_for(problem: SearchProblem) -> list[str]:
    """The names of the profiles that suit this instance."""
    return [name for name, suits in PROFILES.items() if suits(problem)]
