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
    """Accepts a candidate that is worse by d with the chance exp(-d / temperature).

    After each call the temperature, which is in units of cost, is multiplied by `cooling`.
    """

    def __init__(self, rng: np.random.Generator, temperature: float, cooling: float = 1.0) -> None:
        self._rng = rng
        self.temperature = temperature
        self._cooling = cooling

    def __call__(self, candidate: float, current: float) -> bool:
        allowance = -self.temperature * math.log(1 - self._rng.random())
        self.temperature *= self._cooling
        return candidate <= current + allowance


class RecordToRecord:
    """Accepts a candidate that is within a `share` of the lowest value that the rule has seen."""

    def __init__(self, share: float) -> None:
        self._share = share
        self._record = math.inf

    def __call__(self, candidate: float, current: float) -> bool:
        self._record = min(self._record, current, candidate)
        return candidate <= max(current, self._record + self._share * abs(self._record))


class LateAcceptance:
    """Accepts a candidate that is no worse than the current value, now or `length` calls ago.

    This is the rule of Burke and Bykov (2017). Until there have been so many calls, the first
    call's current value stands in.
    """

    def __init__(self, length: int) -> None:
        if length < 1:
            raise InputError(f"length is {length}, but it must be 1 or more")
        self._history = deque[float](maxlen=length)

    def __call__(self, candidate: float, current: float) -> bool:
        earlier = self._history[0] if self._history else current
        self._history.append(current)
        return candidate <= max(current, earlier)
