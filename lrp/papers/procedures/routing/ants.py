"""The ant system for one tour (HACO paper, algorithm 1)."""

import math
from typing import NamedTuple

import numpy as np

from lrp.toolkit.compiling.jit import inlined, kernel
from lrp.toolkit.compiling.random_numbers import below, uniform


class Colony(NamedTuple):
    distance: np.ndarray
    visibility: np.ndarray  # eta to the power of beta
    pheromone: np.ndarray
    appeal: np.ndarray
    trail: np.ndarray
    best: np.ndarray  # the shortest tour so far
    shortest: np.ndarray  # and its length, infinite before the first ant
    random: np.ndarray


def new_colony(distance: np.ndarray, visibility_weight: float, random: np.ndarray) -> Colony:
    nearness = 1 / np.maximum(distance / (np.median(distance) or 1.0), 1e-6)
    order, ones = np.arange(len(distance)), np.ones_like(distance)
    visibility, shortest = nearness**visibility_weight, np.full(1, math.inf)
    return Colony(distance, visibility, ones, ones.copy(), order, order.copy(), shortest, random)


@inlined
def _length(colony: Colony, ring: np.ndarray) -> float:
    length = 0.0
    for index in range(len(ring)):
        length += colony.distance[ring[index - 1], ring[index]]
    return length


@inlined
def _walk(colony: Colony, start: int) -> None:
    """Equation 17. The places not yet visited stay at the end of the trail."""
    trail = colony.trail
    for index in range(len(trail)):
        trail[index] = (start + index) % len(trail)
    for done in range(1, len(trail) - 1):
        appeal, whole = colony.appeal[trail[done - 1]], 0.0
        for place in trail[done:]:
            whole += appeal[place]
        left, chosen = uniform(colony.random) * whole - appeal[trail[done]], done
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
    trail, size, shortest = colony.trail, len(colony.trail), colony.shortest[0]
    for _ in range(iterations):
        for tail in range(size):
            for head in range(size):
                level = colony.pheromone[tail, head]
                weight = level if pheromone_weight == 1 else math.pow(level, pheromone_weight)
                colony.appeal[tail, head] = weight * colony.visibility[tail, head]
                colony.pheromone[tail, head] = max(level * (1 - evaporation), 1e-30)
        for ant in range(ants):
            _walk(colony, below(colony.random, size))
            if ant == 0:  # the random diversification: two places of one trail change over
                one, two = below(colony.random, size), below(colony.random, size)
                trail[one], trail[two] = trail[two], trail[one]
            length = _length(colony, trail)
            for index in range(size):
                colony.pheromone[trail[index - 1], trail[index]] += deposit / max(length, 1e-9)
                if length < shortest * (1 - 1e-10):
                    colony.best[index] = trail[index]
            shortest = min(shortest, length)
    colony.shortest[0] = shortest
