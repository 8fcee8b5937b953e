"""Portfolios of projects as planners have them: yearly budgets, minimums and links."""

from typing import ClassVar

import numpy as np
from pydantic import Field

from knaplab.model.problem import Bools, Ints
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, Tightness, share_of_rows

GOALS = 2  # rows with a minimum, such as jobs made and carbon saved
LONGEST_PROJECT = 4  # years
REGION = 50  # projects


class Portfolio(Recipe):
    """Projects with budgets by year, chains of dependencies, conflicts and minimums."""

    form: ClassVar[str] = "ruled"

    constraints: int = Field(7, gt=GOALS, description="A budget a year, and two minimums.")
    tightness: Tightness = 0.35
    linked: float = Field(
        0.4, ge=0, le=1, description="The share of the projects that require another."
    )

    label_pattern = "portfolio linked={linked}"
    stem_pattern = "portfolio-{size}-t{tightness}-l{linked}"

    def draw(self, draws: Draws) -> Numbers:
        items, years = self.items, self.constraints - GOALS
        sizes = 20 + 980 * draws.uniform(items) * draws.uniform(items)
        since_start = np.arange(years)[:, None] - draws.integers(-1, years - 1, items).clip(0)
        running = (since_start >= 0) & (since_start < draws.integers(1, LONGEST_PROJECT, items))
        costs = np.rint(running * sizes * (0.5 + draws.uniform((years, items)))).astype(np.int64)
        goals = sizes * draws.uniform((GOALS, items)) * (draws.uniform((GOALS, items)) < 0.4)
        weights = np.vstack([costs, np.rint(goals).astype(np.int64)])
        requires = self._dependencies(draws)
        returns = 0.8 + draws.uniform(items)
        enablers = requires[draws.uniform(len(requires)) < 0.15, 1]
        returns[enablers] -= 1.2  # these pay only through what they allow
        profits = np.rint(costs.sum(axis=0) * returns).astype(np.int64)

        # Planted among the projects that serve the goals, so that the minimums bind.
        serving = weights[years:].any(axis=0)
        chosen = draws.uniform(items) < self.tightness * np.where(serving, 1.5, 0.5)
        _drop_unsupported(chosen, requires)
        pairs = draws.integers(0, items - 1, (items // 5, 2))
        conflicts = pairs[(pairs[:, 0] != pairs[:, 1]) & ~chosen[pairs].all(axis=1)]
        loads, regions = weights @ chosen, draws.integers(0, items // REGION, items)
        budgets = np.maximum(share_of_rows(costs, self.tightness), loads[:years]).tolist()
        least = np.bincount(regions, chosen).astype(np.int64) * 3 // 4
        rules = {
            "minimums": [None] * years + loads[years:].tolist(),
            "requires": requires.tolist(),
            "conflicts": conflicts.tolist(),
            "groups": [f"region {region + 1}" for region in regions],
            "per_group": {f"region {r + 1}": (int(least[r]), None) for r in np.unique(regions)},
        }
        return Numbers(profits, weights, budgets + [None] * GOALS, rules, chosen)

    def _dependencies(self, draws: Draws) -> Ints:
        """Most require the project before them, which makes chains; a fifth, any earlier one."""
        later = 1 + np.flatnonzero(draws.uniform(self.items - 1) < self.linked)
        anywhere = draws.integers(0, later - 1, len(later))
        return np.c_[later, np.where(draws.uniform(len(later)) < 0.2, anywhere, later - 1)]


def _drop_unsupported(chosen: Bools, requires: Ints) -> None:
    for project, needed in requires.tolist():
        chosen[project] &= chosen[needed]
