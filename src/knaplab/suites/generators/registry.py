"""The generators by name."""

from typing import Any

from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.validation import validated
from knaplab.suites.generators.chu_beasley import ChuBeasley
from knaplab.suites.generators.families import OneConstraint
from knaplab.suites.generators.irregular import Irregular
from knaplab.suites.generators.ko import Ko
from knaplab.suites.generators.planted import Multidemand, MultipleChoice
from knaplab.suites.generators.portfolio import Portfolio
from knaplab.suites.generators.recipe import Recipe
from knaplab.suites.generators.sweep import Sweep

GENERATORS: dict[str, type[Recipe]] = {
    "ko": Ko,
    "sweep": Sweep,
    "chu-beasley": ChuBeasley,
    "one-constraint": OneConstraint,
    "irregular": Irregular,
    "multidemand": Multidemand,
    "multiple-choice": MultipleChoice,
    "portfolio": Portfolio,
}


def generate(generator: str, /, seed: int = 0, **params: Any) -> Instance:
    """One instance, such as `generate("ko", seed=1, items=40, correlation="SC")`."""
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    return recipe(generator, params).generate(seed)


def recipe(generator: str, params: dict[str, Any]) -> Recipe:
    if generator not in GENERATORS:
        raise InputError(unknown("generator", generator, GENERATORS))
    return validated(GENERATORS[generator], params, f"generator '{generator}'", "parameter")
