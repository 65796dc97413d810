"""Rules that say whether a search goes on from a candidate or from the current solution.

Each is called as `rule(candidate, current)` with the two values, once for each candidate.
"""

import math
from collections import deque

import numpy as np

from lrp.model.errors import InputError


class Improving:
    """Accepts a candidate that is no worse."""

    def __call__(self, candidate: float, current: float) -> bool:
        return candidate <= current


class Annealing:
    """Accepts one that is worse by d with the chance exp(-d / temperature), and then cools."""

    def __init__(self, rng: np.random.Generator, temperature: float, cooling: float = 1.0) -> None:
        self._rng, self.temperature, self._cooling = rng, temperature, cooling

    def __call__(self, candidate: float, current: float) -> bool:
        allowance = -self.temperature * math.log(1 - self._rng.random())
        self.temperature *= self._cooling
        return candidate <= current + allowance


class RecordToRecord:
    """Accepts one that is within a `share` of the lowest value that the rule has seen."""

    def __init__(self, share: float) -> None:
        self._share, self._record = share, math.inf

    def __call__(self, candidate: float, current: float) -> bool:
        self._record = min(self._record, current, candidate)
        return candidate <= max(current, self._record + self._share * abs(self._record))


class LateAcceptance:
    """Accepts one that is no worse than the current value, or than that of `length` calls ago.

    Until there have been so many calls, the first call's current value stands in.
    """

    def __init__(self, length: int) -> None:
        if length < 1:
            raise InputError(f"length is {length}, but it must be 1 or more")
        self._history = deque[float](maxlen=length)

    def __call__(self, candidate: float, current: float) -> bool:
        earlier = self._history[0] if self._history else current
        self._history.append(current)
        return candidate <= max(current, earlier)
