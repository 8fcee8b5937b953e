"""One instance, and one run on it."""

from typing import Any

import polars as pl

from knaplab.analysis.comparison import Baseline
from knaplab.analysis.curves import Effort
from knaplab.analysis.instance_runs import trace_curves
from knaplab.analysis.results import Study
from knaplab.analysis.selection import item_table, resource_table
from knaplab.analysis.words import PROVERS, REFERENCES, class_name, share
from knaplab.charts.blocks import Block, Card, Cards, Column, Figure, Table, Text
from knaplab.charts.columns import SOLVER
from knaplab.charts.lines import Axis, curves, panel_note
from knaplab.charts.points import MOST_POINTS
from knaplab.charts.sections.effort import AXES
from knaplab.charts.selection import MOST_STEPS, oscillation, profit_against_weight
from knaplab.charts.style import Palette
from knaplab.model.figures import amount, number
from knaplab.model.instance import Instance, table_items
from knaplab.model.problem import Ints
from knaplab.model.wording import plural

MOST_RUNS_UNFOLDED = 40


def facts(about: dict[str, Any], runs: pl.DataFrame) -> list[Block]:
    """From the instance's row of the instances table."""
    reference = REFERENCES.get(about["reference_status"], "reference").capitalize()
    lp_bound = None if about["lp_bound"] is None else round(about["lp_bound"], 2)
    cards = [
        Card(
            "Items × constraints",
            f"{amount(about['items'])} × {amount(about['constraints'])}",
            f"tightness {number(about['tightness'])}",
        ),
        Card(
            "Class",
            class_name(about["correlation"]),
            f"measured: {number(about['measured_correlation'])}",
        ),
        Card(reference, amount(about["reference"]), _trust(about)),
        Card("LP bound", amount(lp_bound), "if items could be split"),
    ]
    found: list[Block] = [Cards(cards)]
    if about["proof_note"]:
        found.append(Text([f"Proof. {about['proof_note']}"]))
    if about["reference_note"] and about["reference_note"] not in (about["proof_note"] or ""):
        found.append(Text([f"Reference: {about['reference_note']}"]))
    if above := int(runs["above_best_known"].sum()):
        found.append(Text([f"Above the best known value: {plural(above, 'run')}."], "caution"))
    return found


def _trust(about: dict[str, Any]) -> str:
    if about["proved_by"]:
        return f"proof: {PROVERS[about['proved_by']]}"
    unproved = "not proved; " * (about["reference_status"] in ("best-known", "best-seen"))
    return f"{unproved}source: {about['reference_source'] or 'none'}"


def selection(instance: Instance, counts: Ints, fold_items: bool) -> list[Block]:
    items = item_table(instance, counts)
    chosen = items.filter(pl.col("copies") > 0)
    worth, copies = "Cost" if instance.minimize else "Profit", (items["copies"] > 1).any()
    item_columns = [
        Column("item", "Item"),
        *([Column("copies", "Copies", amount)] if copies else []),
        Column("profit", f"{worth} of one" if copies else worth, amount),
        Column("weight", "Weight (% of the limit, mean)", number),
    ]
    resources = resource_table(instance, counts)
    resource_columns = [
        Column("resource", "Resource"),
        *(Column(name, name.capitalize(), amount) for name in resources.columns[1:-1]),
        Column("percent", "Used (%)", share, "bar"),
    ]
    tally = f"{chosen.height:,} of {plural(table_items(instance), 'item')}."
    sampled = f"A sample of {MOST_POINTS:,} items." * (items.height > MOST_POINTS)
    figure = Figure(f"{worth} against weight", sampled, profit_against_weight(items, worth))
    listed = Table("Chosen items", tally, chosen, item_columns, folded=fold_items)
    used = Table("Resource use", "", resources, resource_columns)
    return [figure, used, listed] if fold_items else [listed, used, figure]


def path(study: Study, run: dict[str, Any]) -> list[Block]:
    """The path of this run, if its solver records one."""
    steps = study.paths.filter(run=run["run"]).sort("step")
    if steps.is_empty():
        return []
    caption = f"How {run['setting']}, seed {run['seed']}, crosses the capacity limit and returns."
    caption += f" The first {MOST_STEPS} recorded steps." * (steps.height > MOST_STEPS)
    return [Figure("Oscillation path", caption, oscillation(steps))]


def traces(
    study: Study, about: dict[str, Any], runs: pl.DataFrame, baseline: Baseline, effort: Effort
) -> list[Block]:
    """From `analysis.instance_runs.runs_on`."""
    lp, palette = baseline == "lp", Palette(study.solver_of)
    name = "LP bound" if lp else REFERENCES.get(about["reference_status"], "reference")
    columns = [
        SOLVER,
        Column("seed", "Seed", str),
        Column("status", "Status"),
        Column("exact_value", "Value", amount),
        Column("lp_gap_percent" if lp else "gap_percent", f"Gap to the {name} (%)", number),
        Column("seconds_to_best", "Time to its best (s)", number),
        Column("iterations_to_best", "Iterations to its best", amount),
    ]
    table = Table("Every run", "", runs, columns, palette, folded=runs.height > MOST_RUNS_UNFOLDED)
    best = runs.drop_nulls("value").unique("setting", keep="first", maintain_order=True)
    if (top := about["lp_bound" if lp else "reference"]) is None or best.is_empty():
        return [table]
    settings, gap = best["setting"].to_list(), Axis(f"Gap to the {name} (%)", "gap")
    frame = trace_curves(study, best, top, effort, about["minimize"])
    chart = curves(frame, settings, palette, AXES[effort], gap, median=False, dots=True)
    caption = "Each solver’s best run, from its first selection to its end."
    return [Figure("Traces", caption + panel_note(settings, median=False), chart), table]
