"""A variant's function of a route, which the verifier calls as Python and `lns` as machine code."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lrp.model.errors import InputError

LEAST_EXCESS = 1e-9  # a smaller one is only rounding
_MOST_QUOTED = 60  # characters of an answer that has the wrong form


class RouteView(NamedTuple):
    """The route as the function sees it. docs/variants.md explains these public names."""

    depot: int
    vehicle: int
    stops: np.ndarray  # places; the depot stands between two trips, and at neither end
    load: float
    length: float
    usual_cost: float


@dataclass(frozen=True)
class RouteFunction:
    """The user's `price(route, data, parameters)`, with the last two arguments."""

    price: Callable[..., Any]
    data: Any
    parameters: Any
    withheld: frozenset[str]  # the variant's parameters and columns that those two cannot hold
    places: np.ndarray  # for each place of the solver's instance, its number in `data`
    variant: str  # its name, for messages
    folder: Path  # of the user's files
    digest: Callable[[], str]  # hashes those files
    failure: Callable[[BaseException], str]  # describes an error, with the user's line

    def __call__(self, route: RouteView) -> tuple[float, float]:
        """The route's cost and its excess, by plain Python. A fault raises `InputError`."""
        try:
            with np.errstate(all="ignore"):
                answer = self.price(route, self.data, self.parameters)
        except Exception as error:
            cause = self.failure(error)
            if isinstance(error, AttributeError):
                cause += self._advice_on(error)
            raise InputError(f"{self.variant}: price failed: {cause}") from None
        if not (isinstance(answer, tuple) and len(answer) == 2 and all(map(_is_finite, answer))):
            raise InputError(
                f"{self.variant}: price returned {quoted(answer)} for the stops "
                f"{route.stops.tolist()}; it must return two finite numbers, the cost and by how "
                "much the route breaks your rules, as in `return cost, 0`"
            )
        return float(answer[0]), float(answer[1])

    def _advice_on(self, error: AttributeError) -> str:
        """The sentences to add if the function has asked its arguments for a name they lack."""
        names = getattr(error.obj, "_fields", None)
        if names is not None and error.name in self.withheld:
            return (
                f". '{error.name}' cannot reach price, which takes only numbers, texts and lists "
                "of them, with rows of one length. For a mapping, give a list of its keys and a "
                "list of its values."
            )
        return f". It has {', '.join(names)}." if names else ""


def quoted(answer: Any) -> str:
    """The start of what a variant's function has returned, for a message."""
    shown = tuple(map(_plain, answer)) if isinstance(answer, tuple) else _plain(answer)
    return str(shown)[:_MOST_QUOTED]


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _is_finite(value: Any) -> bool:
    return isinstance(_plain(value), Real) and math.isfinite(value)
