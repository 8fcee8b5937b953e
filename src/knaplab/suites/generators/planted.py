"""The multidemand and multiple-choice families, built around a selection that is known to fit."""

import math
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from knaplab.model.errors import InputError
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, share_of_rows
from knaplab.suites.generators.sweep import direction

Share = Annotated[float, Field(gt=0, lt=1)]
MOST_REPAIRS = 200  # each moves the planted selection nearer to the limits that were asked for


class Multidemand(Recipe):
    """Capacities and demands, with any correlation of profit and net weight."""

    form: ClassVar[str] = "ruled"

    constraints: int = Field(10, ge=2, description="The number of rows, demands included.")
    demands: int | None = Field(None, ge=1, description="How many are demands; by default half.")
    correlation: float = Field(
        0.75, ge=-1, le=1, description="Pearson's r of profit, and mean use less mean supply."
    )
    tightness: Share = Field(0.5, description="Each limit, as a share of its row's sum.")
    signed: bool = Field(False, description="Whether profits lie on both sides of 0.")

    label_pattern = "multidemand r={correlation:+}"
    stem_pattern = "md-r{correlation:+}-{size}-q{demand_rows}-t{tightness}"

    @property
    def demand_rows(self) -> int:
        return self.demands or self.constraints // 2

    @property
    def stem(self) -> str:
        return super().stem + "-signed" * self.signed

    def draw(self, draws: Draws) -> Numbers:
        weights = draws.integers(1, 1000, (self.constraints, self.items))
        budgets, demands = self.constraints - self.demand_rows, self.demand_rows
        net = demands * weights[:budgets].sum(axis=0) - budgets * weights[budgets:].sum(axis=0)
        profits = _correlated(draws, net, self.correlation) - 500 * self.signed
        signs = np.repeat([1, -1], [budgets, demands])
        rows, limits = signs[:, None] * weights, signs * share_of_rows(weights, self.tightness)
        chosen = _repaired_by_flips(draws.uniform(self.items) < self.tightness, rows, limits)
        amounts = (signs * np.maximum(limits, rows @ chosen)).tolist()
        minimums = [None] * budgets + amounts[budgets:]
        capacities = amounts[:budgets] + [None] * demands
        return Numbers(profits, weights, capacities, {"minimums": minimums}, chosen)

    @model_validator(mode="after")
    def _has_a_budget(self) -> Self:
        if self.demand_rows >= self.constraints:
            raise ValueError("demands must be fewer than constraints, which counts them too")
        return self


class MultipleChoice(Recipe):
    """Exactly one option of each group, with any correlation of profit and weight."""

    form: ClassVar[str] = "ruled"

    options: int = Field(10, ge=2, description="The items in each group.")
    correlation: float = Field(
        0.75, ge=-1, le=1, description="Pearson's r of an option's profit and mean weight."
    )
    tightness: Share = Field(0.5, description="Each capacity, from the least use (0) to the most.")
    largest: int = Field(100, ge=2, le=10_000, description="Weights are drawn from 1 to this.")

    label_pattern = "multiple-choice r={correlation:+}"
    stem_pattern = "mc-r{correlation:+}-{size}-k{options}-R{largest}-t{tightness}"

    def draw(self, draws: Draws) -> Numbers:
        groups = self.items // self.options
        weights = draws.integers(1, self.largest, (self.constraints, self.items))
        profits = _correlated(draws, weights.sum(axis=0), self.correlation)
        by_group = weights.reshape(self.constraints, groups, self.options)
        least, most = by_group.min(axis=2).sum(axis=1), by_group.max(axis=2).sum(axis=1)
        limits = least + np.rint(self.tightness * (most - least)).astype(np.int64)
        chosen = np.zeros(self.items, bool)
        chosen[_repaired_by_changes(by_group, limits) + self.options * np.arange(groups)] = True
        labels = [f"g{item // self.options + 1}" for item in range(self.items)]
        rules = {"groups": labels, "per_group": 1}
        return Numbers(profits, weights, np.maximum(limits, weights @ chosen), rules, chosen)

    @model_validator(mode="after")
    def _whole_groups(self) -> Self:
        if self.items % self.options:
            raise ValueError(f"items must be a multiple of options ({self.options})")
        return self


def _correlated(draws: Draws, weights: Ints, correlation: float) -> Ints:
    """Profits from 1 to 1000: the weights' direction, mixed with noise at right angles to it."""
    if len(weights) < 3 or not np.ptp(weights):
        raise InputError(f"{len(weights)} items are too few for a correlation of {correlation}")
    along, noise = direction(weights), draws.uniform(len(weights))
    across = direction(noise - math.fsum(noise * along) * along)
    mixed: Floats = correlation * along + math.sqrt(1 - correlation * correlation) * across
    return 1 + np.rint((mixed - mixed.min()) / np.ptp(mixed) * 999).astype(np.int64)


def _excess(over: Ints) -> Floats:
    """The squared excesses, added a row at a time so that every machine rounds alike."""
    total = np.zeros(over.shape[1:])
    for row in np.maximum(over, 0).astype(float):
        total += row * row
    return total


def _repaired_by_flips(chosen: Bools, rows: Ints, limits: Ints) -> Bools:
    for _ in range(MOST_REPAIRS):
        over = (rows @ chosen - limits)[:, None]
        after = _excess(over + rows * np.where(chosen, -1, 1))
        if after.min() >= _excess(over)[0]:
            break
        chosen[after.argmin()] ^= True
    return chosen


def _repaired_by_changes(by_group: Ints, limits: Ints) -> Ints:
    """Each group's option, starting from its lightest."""
    picks = by_group.sum(axis=0).argmin(axis=1)
    for _ in range(MOST_REPAIRS):
        used = np.take_along_axis(by_group, picks[None, :, None], axis=2)
        over = used.sum(axis=1, keepdims=True) - limits[:, None, None]
        if not (now := _excess(over).item()):
            break
        after = _excess(over + by_group - used)
        if after.min() >= now:
            break
        group, option = np.unravel_index(after.argmin(), after.shape)
        picks[group] = option
    return picks
