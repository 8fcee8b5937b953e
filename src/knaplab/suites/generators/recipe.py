"""What all generators share: checked parameters, and a name that says all about an instance."""

from abc import abstractmethod
from collections.abc import Mapping
from string import Formatter
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from knaplab.model.instance import Instance
from knaplab.model.limits import check_size
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.model.validation import Strict
from knaplab.suites.generators.draws import Draws

Items = Annotated[int, Field(ge=1, description="The number of items.")]
Constraints = Annotated[int, Field(ge=1, description="The number of constraints.")]
Tightness = Annotated[
    float, Field(gt=0, le=1, description="Each capacity, as a share of its row's sum.")
]


class Numbers(NamedTuple):
    profits: Ints
    weights: Ints
    capacities: Ints | list[int | None]
    rules: Mapping[str, Any] = {}  # further keywords of `Instance`
    planted: Bools | None = None  # a selection that fits, where the empty one does not


class Recipe(Strict, allow_inf_nan=False):
    """A generator with its parameters set."""

    form: ClassVar[str] = "plain"  # as `Instance.form`
    label_pattern: ClassVar[str]  # the class under which tables and charts group its instances
    stem_pattern: ClassVar[str]  # the start of their names, which must show every parameter

    items: Items = 100
    constraints: Constraints = 5

    @property
    def label(self) -> str:
        return _Filler().format(self.label_pattern, self)

    @property
    def stem(self) -> str:
        return _Filler().format(self.stem_pattern, self)

    @abstractmethod
    def draw(self, draws: Draws) -> Numbers: ...

    @property
    def size(self) -> str:
        return f"{self.constraints}x{self.items}"

    def name(self, seed: int) -> str:
        return f"{self.stem}-{seed:02}"

    def generate(self, seed: int) -> Instance:
        # The name is the random seed, so that equal names mean equal instances in any suite.
        name = self.name(seed)
        profits, weights, capacities, rules, _ = self.draw(Draws(name))
        return Instance(profits, weights, capacities, name=name, **rules)

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        check_size(self.items, self.constraints)
        return self


def share_of_rows(weights: Ints, tightness: float | Floats) -> Ints:
    return np.rint(weights.sum(axis=1) * tightness).astype(np.int64)


class _Filler(Formatter):
    """Fills a pattern's places with a recipe's attributes."""

    def get_value(self, key: Any, args: Any, kwargs: Any) -> Any:
        return getattr(args[0], key)

    def format_field(self, value: Any, format_spec: str) -> str:
        """Two decimals, or as many more as it takes to tell numbers apart; there is one zero."""
        short = isinstance(value, float) and round(value, 2) == value
        return format(value, format_spec + "z.2f" * short)
