"""Results as the tables of a CSV file or a workbook."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from knaplab.formats.result_facts import Solved, amounts_chosen
from knaplab.formats.sheets import Cells, number_cells, text_cells, to_delimited, to_workbook
from knaplab.model.instance import Instance
from knaplab.model.result import Result

Facts = dict[str, Any]  # as `result_facts.describe` gives them
_SUMMARY = ("status", "value", "bound", "gap_percent", "seconds", "reason", "proof")
_LIMITS = ("capacity", "slack", "minimum", "surplus")


def result_file(solved: Sequence[Solved], facts: list[Facts], kind: str) -> bytes:
    selection = _selection(solved, facts)
    if kind == "csv":
        return to_delimited(selection)
    which = ["instance", *(["rank"] if facts and "rank" in facts[0] else [])]
    uses = [{key: f[key] for key in which} | use for f in facts for use in f["resources"]]
    limits = _LIMITS if any("minimum" in use for use in uses) else _LIMITS[:2]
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
        number_cells("copies", joined("copies")),
        number_cells("cost" if costs else "profit", joined("profit")),
        *(number_cells(key[0], joined(key)) for key in resources),
        text_cells("status", joined("status")),
    ]


def _block(instance: Instance, result: Result, facts: Facts) -> dict[Any, list[Any]]:
    """One result's columns. A resource's key is its name and, as names may repeat, a count."""
    profits, weights, _, profit_places, row_places = instance.scaled
    limits = [part for part in _LIMITS if any(part in use for use in facts["resources"])]
    footer: list[tuple[str, Any, Any]] = [("total", facts["value"], result.status)]
    footer += [(part, None, None) for part in limits]
    if result.status != "infeasible":
        side = "lower" if instance.minimize else "upper"
        footer.append((f"{side} bound", facts["bound"], facts["proof"]))
    if instance.form != "plain" or instance.excluded.any():
        footer += [("problem", None, line) for line in facts["problem"]]
    labels, values, remarks = zip(*footer, strict=True)
    rows = len(facts["items"]) + len(footer)
    block: dict[Any, list[Any]] = {
        "instance": [instance.name] * rows,
        "rank": [_text(facts.get("rank"))] * rows,
        "item": [*facts["items"], *labels],
        "copies": list(map(str, facts["copies"])),
        "profit": [*amounts_chosen(profits, profit_places, result), *map(_text, values)],
        "status": ["chosen"] * len(facts["items"]) + list(remarks),
    }
    for i, use in enumerate(facts["resources"]):
        key = (use["name"], instance.resource_names[:i].count(use["name"]))
        sums = [_text(use[part]) for part in ("used", *limits)]
        block[key] = [*amounts_chosen(weights[i], row_places[i], result), *sums]
    return block
