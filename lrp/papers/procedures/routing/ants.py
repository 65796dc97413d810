"""The ant system for one tour (HACO paper, algorithm 1)."""

import math
from typing import NamedTuple

import numpy as np

from lrp.papers.granular.tolerances import BETTER
from lrp.toolkit.compiling.jit import inlined, kernel
from lrp.toolkit.compiling.random_numbers import below, uniform

# These floors keep a length of zero out of a divisor, and every edge within an ant's reach.
_LEAST_DISTANCE = 1e-6  # in median distances
_LEAST_LENGTH = 1e-9  # of a tour
_LEAST_PHEROMONE = 1e-30


class Colony(NamedTuple):
    """The arrays of the ants that work on one tour. The matrices have an entry for each edge."""

    distance: np.ndarray
    visibility: np.ndarray  # eta to the power of beta
    pheromone: np.ndarray
    appeal: np.ndarray  # the weight of each edge in an ant's choice
    trail: np.ndarray  # the tour of the present ant
    best: np.ndarray  # the shortest tour so far
    shortest: np.ndarray  # and its length, infinite before the first ant
    random: np.ndarray


def new_colony(distance: np.ndarray, visibility_weight: float, random: np.ndarray) -> Colony:
    """Return a colony for the places of this matrix, with the same pheromone on every edge."""
    nearness = 1 / np.maximum(distance / (np.median(distance) or 1.0), _LEAST_DISTANCE)
    return Colony(
        distance=distance,
        visibility=nearness**visibility_weight,
        pheromone=np.ones_like(distance),
        appeal=np.ones_like(distance),
        trail=np.arange(len(distance)),
        best=np.arange(len(distance)),
        shortest=np.full(1, math.inf),
        random=random,
    )


@inlined
def _length(colony: Colony, ring: np.ndarray) -> float:
    length = 0.0
    for index in range(len(ring)):
        length += colony.distance[ring[index - 1], ring[index]]
    return length


@inlined
def _walk(colony: Colony, start: int) -> None:
    """Let an ant choose its trail by equation 17. The places not yet visited stay at its end."""
    trail = colony.trail
    for index in range(len(trail)):
        trail[index] = (start + index) % len(trail)
    for done in range(1, len(trail) - 1):
        appeal = colony.appeal[trail[done - 1]]
        whole = 0.0
        for place in trail[done:]:
            whole += appeal[place]
        chosen = done
        left = uniform(colony.random) * whole - appeal[trail[done]]
        while left > 0 and chosen < len(trail) - 1:
            chosen += 1
            left -= appeal[trail[chosen]]
        trail[done], trail[chosen] = trail[chosen], trail[done]


@kernel
def forage(
    colony: Colony,
    ants: int,
    pheromone_weight: float,
    evaporation: float,
    deposit: float,
    iterations: int,
) -> None:
    """Send out the ants so many times, and keep their shortest tour in the colony."""
    trail = colony.trail
    size = len(trail)
    shortest = colony.shortest[0]
    for _ in range(iterations):
        for tail in range(size):
            for head in range(size):
                level = colony.pheromone[tail, head]
                weight = level if pheromone_weight == 1 else math.pow(level, pheromone_weight)
                colony.appeal[tail, head] = weight * colony.visibility[tail, head]
                colony.pheromone[tail, head] = max(level * (1 - evaporation), _LEAST_PHEROMONE)
        for ant in range(ants):
            _walk(colony, below(colony.random, size))
            if ant == 0:  # the random diversification: two places of one trail change over
                one = below(colony.random, size)
                two = below(colony.random, size)
                trail[one], trail[two] = trail[two], trail[one]
            length = _length(colony, trail)
            laid = deposit / max(length, _LEAST_LENGTH)
            for index in range(size):
                colony.pheromone[trail[index - 1], trail[index]] += laid
                if length < shortest * BETTER:
                    colony.best[index] = trail[index]
            shortest = min(shortest, length)
    colony.shortest[0] = shortest
