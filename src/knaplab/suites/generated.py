"""Suites drawn from a generator."""

import inspect
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.fingerprints.instance import instance_fingerprint
from knaplab.model.validation import Strict
from knaplab.suites.generators.recipe import Recipe
from knaplab.suites.generators.registry import GENERATORS, recipe
from knaplab.suites.suite import Entry, Member, Suite


class Size(Strict):
    items: int
    constraints: int = 1


class GeneratedSuite(Suite):
    generator: str
    params: list[dict[str, Any]] = Field([{}], min_length=1)  # grids: their lists are crossed
    sizes: list[Size] = Field([])
    count: int = Field(1, ge=1, le=100_000)
    first_seed: int = Field(0, ge=0)

    def members(self) -> list[Member]:
        return [_member(made, seed) for made, seed in self._plan()]

    def key(self) -> str:
        # The generator's own file, so that an edit to one leaves the others' suites alone.
        facts = [self.members(), [made.model_dump() for made in self._recipes]]
        return digest(facts, code_fingerprint(inspect.getfile(GENERATORS[self.generator])))

    def digests(self) -> list[str]:
        return [instance_fingerprint(made.generate(seed)) for made, seed in self._plan()]

    def build(self, download_folder: Path) -> list[Entry]:
        return [Entry(_member(m, seed), m.generate(seed), None) for m, seed in self._plan()]

    def _plan(self) -> list[tuple[Recipe, int]]:
        return list(product(self._recipes, range(self.first_seed, self.first_seed + self.count)))

    @cached_property
    def _recipes(self) -> list[Recipe]:
        sizes = [size.model_dump() for size in self.sizes] or [{}]
        points = [point for grid in self.params for point in _points(grid)]
        for point in points:
            if both := point.keys() & sizes[0].keys():
                raise ValueError(f"'{min(both)}' is given in params and in sizes; keep one")
        return [recipe(self.generator, point | size) for point in points for size in sizes]

    @field_validator("params", mode="before")
    @classmethod
    def _one_grid_or_several(cls, params: Any) -> Any:
        return [params] if isinstance(params, dict) else params

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        seen = set()
        for made in self._recipes:
            if made.stem in seen:
                raise ValueError(f"{made.stem} is declared twice; use count for more of a kind")
            seen.add(made.stem)
        return self


def _points(grid: dict[str, Any]) -> list[dict[str, Any]]:
    axes = {key: value if isinstance(value, list) else [value] for key, value in grid.items()}
    for key, values in axes.items():
        if not values:
            raise ValueError(f"params: the list for '{key}' is empty")
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def _member(made: Recipe, seed: int) -> Member:
    return Member(made.name(seed), made.items, made.constraints, made.label, made.form)
