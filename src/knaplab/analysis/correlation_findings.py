"""What correlation changes: where problems get hard, and which rankings change or hold."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
import polars as pl

from knaplab.analysis.by_correlation import mean_interval, proof_effort
from knaplab.analysis.comparison import Comparison, class_order
from knaplab.analysis.significance import ALPHA, holm, paired
from knaplab.analysis.words import class_name, share
from knaplab.model.figures import duration, number
from knaplab.model.wording import listing, plural

MOST_SETTINGS_PAIRED = 24
MOST_REVERSALS_NAMED = 4


class Order(NamedTuple):
    """The classes in which each of two settings is shown to leave the smaller gap."""

    first: str
    second: str
    first_ahead: list[str]
    second_ahead: list[str]


class Extremes(NamedTuple):
    """The classes with the least and the greatest of a measure."""

    least: dict
    greatest: dict
    apart: bool  # whether their 95 % intervals do not meet


def orders(comparison: Comparison, instances: pl.DataFrame) -> list[Order]:
    """Wilcoxon's test of each pair in each class, with Holm's correction over all of them."""
    settings, classes = comparison.settings[:MOST_SETTINGS_PAIRED], class_order(instances)
    cells = comparison.cells.join(instances.select("instance", "correlation"), on="instance")
    grouped = cells.sort("instance").group_by("setting", "correlation").agg("gap")
    gaps = {(setting, label): np.array(values) for setting, label, values in grouped.rows()}
    pairs = list(combinations(settings, 2))
    tests = [paired(gaps[a, label], gaps[b, label]) for a, b in pairs for label in classes]
    shown = holm(np.array([test.p for test in tests])) < ALPHA
    sides = (np.sign([test.rank_biserial for test in tests]) * shown).reshape(-1, len(classes))
    labels = np.array(classes)
    return [
        Order(*pair, labels[side > 0].tolist(), labels[side < 0].tolist())
        for pair, side in zip(pairs, sides, strict=True)
    ]


def hardest_to_solve(comparison: Comparison, instances: pl.DataFrame) -> Extremes:
    """By the share of all these solvers' runs that reach the reference."""
    hits = comparison.cells.group_by("instance").agg(pl.col("hit").mean())
    rows = []
    for (label,), own in instances.join(hits, on="instance").group_by("correlation"):
        shares, weights = own["hit"].to_numpy(), own["weight"].to_numpy()
        # Each end allows for one more instance that all the solvers, or none, get right.
        mean, _, most = mean_interval(shares, weights, unseen=1)
        _, _, most_missed = mean_interval(1 - shares, weights, unseen=1)
        rows.append((label, 100 * mean, 100 * max(1 - most_missed, 0), 100 * min(most, 1)))
    names = ["correlation", "hits", "hits_low", "hits_high"]
    return _extremes(pl.DataFrame(rows, names, orient="row").sort("correlation"), "hits")


def correlation_findings(comparison: Comparison, instances: pl.DataFrame) -> list[str]:
    """`instances` comes from `by_correlation.crossed`, and is not empty."""
    sentences = [_solving(comparison, instances), *_proving(instances)]
    if len(comparison.settings) > 1:
        sentences += _rankings(orders(comparison, instances), class_order(instances), comparison)
    return sentences


def design(comparison: Comparison, instances: pl.DataFrame) -> str:
    sizes = instances.group_by("stratum", "correlation").len()["len"]
    fewest, most = min(sizes), max(sizes)
    each = plural(most, "instance") if fewest == most else f"{fewest} to {most} instances"
    left_out = comparison.instances.height - instances.height
    return (
        f"{plural(instances['correlation'].n_unique(), 'class')} are compared on "
        f"{plural(instances['stratum'].n_unique(), 'combination')} of size and tightness, with "
        f"{each} of each class in each."
        + f" Left out here, for want of a match in every class: {plural(left_out, 'instance')}."
        * bool(left_out)
    )


def _extremes(frame: pl.DataFrame, measure: str) -> Extremes:
    ordered = frame.sort(measure, maintain_order=True)
    least, greatest = ordered.row(0, named=True), ordered.row(-1, named=True)
    return Extremes(least, greatest, least[f"{measure}_high"] < greatest[f"{measure}_low"])


def _solving(comparison: Comparison, instances: pl.DataFrame) -> str:
    hard, easy, apart = hardest_to_solve(comparison, instances)
    rates = [f"{share(row['hits'])} % on {class_name(row['correlation'])}" for row in (easy, hard)]
    figures = f"the share of these solvers’ runs that reach it is {rates[0]} and {rates[1]}"
    if apart:
        return f"Correlation changes how hard the {comparison.target} is to find: {figures}."
    return f"No class is shown to make the {comparison.target} harder to find: {figures}."


def _proving(instances: pl.DataFrame) -> Iterator[str]:
    if (effort := proof_effort(instances)).is_empty():
        return
    easy, hard, apart = _extremes(effort, "seconds")
    names = [class_name(row["correlation"]) for row in (hard, easy)]
    if not np.isfinite(easy["seconds"]):
        yield "In every class, most optima were not proved within the budget."
    elif not apart:
        yield "No class is shown to be harder to prove than another."
    elif np.isfinite(hard["seconds"]):
        yield (
            f"Proofs took longest on {names[0]}: their median time is {duration(hard['seconds'])}, "
            f"{number(hard['seconds'] / easy['seconds'])} times that on {names[1]}."
        )
    else:
        yield (
            f"Proofs took longest on {names[0]}, where {hard['proved']} of {hard['instances']} end "
            f"within the budget; on {names[1]} their median time is {duration(easy['seconds'])}."
        )


def _rankings(found: list[Order], classes: list[str], comparison: Comparison) -> Iterator[str]:
    def on(labels: list[str]) -> str:
        return listing(list(map(class_name, labels)))

    reversals = [order for order in found if order.first_ahead and order.second_ahead]
    steady = sum(classes in (order.first_ahead, order.second_ahead) for order in found)
    undecided = len(found) - steady - len(reversals)
    yield (
        f"Of {plural(len(found), 'pair')} of solvers, {steady} keep the same order in every class "
        f"and {len(reversals)} change{'s' * (len(reversals) == 1)} places. For the other "
        f"{undecided}, some class does not tell the two apart "
        "(Wilcoxon’s test with Holm’s correction, at 5 %)."
    )
    for first, second, first_ahead, second_ahead in reversals[:MOST_REVERSALS_NAMED]:
        yield f"{first} beats {second} on {on(first_ahead)}, but loses on {on(second_ahead)}."
    leader = comparison.settings[0]
    own = [order for order in found if order.first == leader]
    if losses := [f"{o.second} on {on(o.second_ahead)}" for o in own if o.second_ahead]:
        yield f"{leader} has the least mean gap, but loses to {'; '.join(losses)}."
    elif beaten := sum(order.first_ahead == classes for order in own):
        yield (
            f"{leader} beats {beaten} of the other {len(own)} in every class, and in no class is "
            "another shown to beat it."
        )
