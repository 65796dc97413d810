"""Random numbers for kernels: SplitMix64, whose state is one word in an array.

Its last shift and exclusive or are left out. They would change none of a number's first 31 bits.
"""

import numpy as np

from lrp.toolkit.compiling.jit import inlined


def stream(generator: np.random.Generator) -> np.ndarray:
    """The state of a new stream of random numbers, seeded from the generator."""
    return generator.integers(2**63, size=1, dtype=np.uint64)


@inlined
def uniform(state: np.ndarray) -> float:
    """Draw a number from 0 up to, but not including, 1."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    word = state[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(word >> np.uint64(11)) * 2.0**-53


@inlined
def below(state: np.ndarray, limit: int) -> int:
    """Draw a whole number from 0 to `limit - 1`."""
    # The mask shows the compiler that this is no negative index.
    return int(uniform(state) * limit) & 0xFFFFFFFF
