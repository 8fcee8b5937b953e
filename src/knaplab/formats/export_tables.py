"""Results as the tables of a CSV file or a workbook."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from knaplab.formats.result_facts import Solved, amounts_chosen
from knaplab.formats.sheets import Cells, number_cells, text_cells, to_delimited, to_workbook
from knaplab.model.instance import Instance, later_aims, table_rows
from knaplab.model.result import Result

Facts = dict[str, Any]  # as `result_facts.describe` gives them
_SUMMARY = ("status", "value", "bound", "gap_percent", "seconds", "reason", "proof")
_LIMITS = ("capacity", "slack", "minimum", "surplus", "penalty")


def result_file(solved: Sequence[Solved], facts: list[Facts], kind: str) -> bytes:
    selection = _selection(solved, facts)
    if kind == "csv":
        return to_delimited(selection)
    which = ["instance", *(["rank"] if facts and "rank" in facts[0] else [])]
    uses = [{key: f[key] for key in which} | use for f in facts for use in f["resources"]]
    limits = [*_LIMITS[:2], *(part for part in _LIMITS[2:] if any(part in use for use in uses))]
    problems = [
        {"instance": f["instance"], "problem": line}
        for f in facts
        if f.get("rank", 1) == 1
        for line in f["problem"]
    ]
    return to_workbook(
        [
            ("Selection", selection),
            ("Summary", _columns(facts, (*which, *_SUMMARY))),
            ("Resources", _columns(uses, (*which, "name", "used", *limits))),
            ("Problem", _columns(problems, ("instance", "problem"))),
        ]
    )


def _text(value: Any) -> str | None:
    if isinstance(value, Decimal):
        return format(value, "f")
    return None if value is None else str(value)


def _columns(records: list[Facts], keys: Sequence[str]) -> list[Cells]:
    columns = []
    for key in keys:
        values = [record.get(key) for record in records]
        numeric = any(isinstance(value, Decimal | int) for value in values)
        columns.append((number_cells if numeric else text_cells)(key, list(map(_text, values))))
    return columns


def _selection(solved: Sequence[Solved], facts: list[Facts]) -> list[Cells]:
    """A row for each chosen item, then rows for the totals, the limits, the bound and the rules."""
    blocks = [_block(*pair, each) for pair, each in zip(solved, facts, strict=True)]
    resources = dict.fromkeys(key for block in blocks for key in block if isinstance(key, tuple))
    assigned = dict.fromkeys(title for each in facts for title in each.get("assigned", ()))

    def joined(key: Any) -> list[str | None]:
        cells: list[str | None] = []
        for block in blocks:
            part = block.get(key, [])
            cells += [*part, *[None] * (len(block["item"]) - len(part))]
        return cells

    several = len({id(instance) for instance, _ in solved}) > 1
    costs = bool(solved) and all(instance.minimize for instance, _ in solved)
    return [
        *[text_cells("instance", joined("instance"))] * several,
        *[number_cells("rank", joined("rank"))] * any("rank" in each for each in facts),
        text_cells("item", joined("item")),
        *(text_cells(title, joined(f"assigned {title}")) for title in assigned),
        number_cells("copies", joined("copies")),
        number_cells("cost" if costs else "profit", joined("profit")),
        *(number_cells(key[0], joined(key)) for key in resources),
        text_cells("status", joined("status")),
    ]


def _block(instance: Instance, result: Result, facts: Facts) -> dict[Any, list[Any]]:
    """One result's columns. A resource's key is its name and, as names may repeat, a count."""
    profits, _, _, profit_places, _ = instance.scaled
    gains = amounts_chosen(instance, profits, profit_places, result.counts)
    amounts = _amounts(instance) if facts["resources"] else []
    uses = [use for use in facts["resources"] if use["name"] == use.get("rule", use["name"])]
    limits = [part for part in _LIMITS if any(part in use for use in uses)]
    footer: list[tuple[str, Any, Any]] = [("total", facts["value"], result.status)]
    footer += [(part, None, None) for part in limits]
    later = zip(later_aims(instance), facts["aims"][1:], strict=False)
    footer += [("next aim", value, aim.text) for aim, value in later]
    if result.status != "infeasible":
        side = "lower" if instance.minimize else "upper"
        footer.append((f"{side} bound", facts["bound"], facts["proof"]))
    parts = (use for use in facts["resources"] if use["name"] != use.get("rule", use["name"]))
    footer += [("limit", None, _in_words(use)) for use in parts]
    if instance.form != "plain" or instance.excluded.any() or instance.stated:
        footer += [("problem", None, line) for line in facts["problem"]]
    labels, values, remarks = zip(*footer, strict=True)
    rows = len(facts["items"]) + len(footer)
    block: dict[Any, list[Any]] = {
        "instance": [instance.name] * rows,
        "rank": [_text(facts.get("rank"))] * rows,
        "item": [*facts["items"], *labels],
        **{f"assigned {title}": choices for title, choices in facts.get("assigned", {}).items()},
        "copies": list(map(str, facts["copies"])),
        "profit": [*gains, *map(_text, values)],
        "status": ["chosen"] * len(facts["items"]) + list(remarks),
    }
    seen: Counter[str] = Counter()
    for use, (units, places) in zip(uses, amounts, strict=True):
        sums = [_text(use.get(part)) for part in ("used", *limits)]
        key = (use["name"], seen[use["name"]])
        block[key] = [*amounts_chosen(instance, units, places, result.counts), *sums]
        seen[use["name"]] += 1
    return block


def _amounts(instance: Instance) -> list[tuple[Any, int]]:
    """The units and places of each resource, and of the left side of each limit without `per`."""
    stated = instance.stated
    rows = list(zip(instance.scaled.weights, instance.scaled.row_places, strict=True))
    rows = rows[: table_rows(instance)]
    for limit in stated.limits if stated else ():
        if limit.labels == [""]:
            units = np.zeros(instance.items, object)
            units[limit.variables] = limit.left.units
            rows.append((units, limit.left.places))
    return rows


def _in_words(use: Facts) -> str:
    amounts = (f"{part} {use[part]:f}" for part in ("used", *_LIMITS) if use.get(part) is not None)
    return f"{use['name']}; {', '.join(amounts)}"
