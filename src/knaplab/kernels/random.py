"""Random numbers for hot loops: Steele, Lea and Flood's SplitMix64, in an explicit array."""

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.record import Rng
from knaplab.kernels.record import new_rng as new_rng
from knaplab.model.problem import Ints


@kernel(allocates=False)
def random_bits(rng: Rng) -> np.uint64:
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel(allocates=False)
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    return float(random_bits(rng) >> np.uint64(11)) * 2.0**-53


@kernel(allocates=False)
def below(rng: Rng, count: int) -> int:
    """One of 0 to `count - 1`."""
    return int(uniform(rng) * count)


@kernel(allocates=False)
def shuffle(rng: Rng, values: Ints) -> None:
    for last in range(len(values) - 1, 0, -1):
        other = below(rng, last + 1)
        values[last], values[other] = values[other], values[last]
