"""The earlier defaults, asked for by parameters, select what commit d759f74 selected."""

import numpy as np
import pytest

from knaplab import solve
from knaplab.experiment.earlier_defaults import EARLIER_DEFAULTS
from tests.support import random_instance

# The iterations, and for the instances and seeds 0 to 2 the selections as bits.
RECORDED = {
    "ko-tabu": (300, ["5e4b0c4b4b9fc89c", "ec4483496d9b52fb", "c09f34cf1be26b1c"]),
    "double-tabu": (30, ["1e5b2c095e1fc8bc", "ec4587436d8a51fb", "c29f36ce19e26a29"]),
    "oscillation": (150, ["1ecb0c2b7a1fc8bc", "ae448b436daa46bb", "c08fb4fe19b26a1c"]),
    "wekp": (2000, ["bfb4c9933eeafaab", "df9a726f77b27d6f", "7bf5f76c0fd1ccfc"]),
    "neural": (30, ["5e4b2c0b6a3fc8bc", "ec4483c7cd9a12fb", "c09fb4ee59b2681c"]),
    "cb-ga": (200, ["165b0fcb2b9fc09c", "aca483c14dc213ff", "c49f745e99a26f14"]),
    "ad-ga": (200, ["1e4b0f694f1f4898", "ccc58b676d80527f", "e08f34ce19f2681e"]),
    "neurogenetic": (300, ["5e1b4d49199f48bc", "acc48b236d9a43fb", "9287707f59f46e08"]),
}


def selections(name, params):
    for seed in range(3):
        instance = random_instance(seed, 64, 1 if name == "wekp" else 10)
        selected = solve(instance, name, None, RECORDED[name][0], seed, **params).selected
        yield np.packbits(selected).tobytes().hex()


@pytest.mark.parametrize("name", RECORDED)
def test_selects_as_recorded(name):
    assert list(selections(name, EARLIER_DEFAULTS.get(name, {}))) == RECORDED[name][1]
    assert (list(selections(name, {})) != RECORDED[name][1]) == (name in EARLIER_DEFAULTS)
