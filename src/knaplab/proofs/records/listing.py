"""The page that lists a folder's proofs, and where those that are unfinished stand."""

import csv
import io
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from pydantic import BaseModel

from knaplab.formats.markdown import table
from knaplab.formats.saving import save
from knaplab.model.figures import amount, number
from knaplab.model.validation import validated
from knaplab.proofs.records.published import earlier_proof, reference_of
from knaplab.proofs.records.record import NumberText, Record, record_file, records_in
from knaplab.proofs.records.tables import NO_EARLIER_PROOF

UNFINISHED = "unfinished.csv"


class Unfinished(BaseModel):
    instance: str
    digest: str
    value: NumberText | None = None
    bound: NumberText | None = None
    nodes: int
    seconds: float
    seconds_left: float | None = None


def unfinished_in(home: Path) -> list[Unfinished]:
    if not (path := home / UNFINISHED).exists():
        return []
    rows = csv.DictReader(io.StringIO(path.read_text("utf-8-sig", "replace")))
    return [validated(Unfinished, {k: v for k, v in row.items() if v}, str(path)) for row in rows]


def update_listing(home: Path, latest: Iterable[Unfinished] = ()) -> None:
    """A row gives way only to one with as much work behind it, so that runs add up."""
    records = records_in(home)
    rows = {row.instance: row for row in unfinished_in(home)}
    for row in latest:
        old = rows.get(row.instance)
        if old is None or old.digest != row.digest or old.seconds <= row.seconds:
            rows[row.instance] = row
    proved = {(record.instance, record.digest) for record in records}
    left = [row for name, row in sorted(rows.items()) if (name, row.digest) not in proved]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(Unfinished.model_fields), lineterminator="\n")
    writer.writeheader()
    writer.writerows(row.model_dump() for row in left)
    save(home / UNFINISHED, text.getvalue().encode())
    save(home / "README.md", listing(records, left).encode())


def listing(records: list[Record], unfinished: list[Unfinished]) -> str:
    sources: list[str] = []

    def literature(row: Record | Unfinished, optimum: str | None = None) -> list[str]:
        if (reference := reference_of(row.instance, row.digest)) is None:
            return ["", ""]
        value = amount(reference.value)
        if optimum is not None and Decimal(optimum) != reference.value:
            value = f"**{value}, which is not optimal**"
        if (author := earlier_proof(row.instance, row.digest)) is None:
            return [value, NO_EARLIER_PROOF]
        sources.extend([author.source] * (author.source not in sources))
        return [value, f"[{sources.index(author.source) + 1}](#earlier-proofs)"]

    proved = [
        [
            f"[{record.instance}](<{record_file(Path(), record.instance)}>)",
            "nothing fits" if record.optimum is None else amount(record.optimum),
            amount(record.nodes),
            number(record.seconds),
            *literature(record, record.optimum),
        ]
        for record in records
    ]
    left = [
        [
            row.instance,
            amount(row.value),
            amount(row.bound),
            number(row.seconds / 3600),
            number(row.seconds_left and row.seconds_left / 3600),
            *literature(row),
        ]
        for row in sorted(unfinished, key=lambda row: (row.seconds_left is None, row.seconds_left))
    ]
    elsewhere = ["published value", "earlier proof"]
    lines = [
        "# Proofs",
        "",
        "The workflow writes this page. Each record names the processor and the command that",
        "repeats the proof. `knaplab verify selections/NAME.json FILE` checks a selection's value;",
        "that none is better rests on the search.",
    ]
    if proved:
        header = ["instance", "optimum", "nodes", "core-seconds", *elsewhere]
        lines += ["", f"## Proved: {len(proved)}", "", *table(header, proved)]
    if left:
        header = ["instance", "best found", "bound", "core-hours spent", "forecast to go"]
        lines += ["", f"## Unfinished: {len(left)}", ""]
        lines += ["Forecasts are in core-hours, and rough where little has been spent.", ""]
        lines += table([*header, *elsewhere], left)
    if sources:
        lines += ["", "## Earlier proofs", "", *(f"{k}. {s}" for k, s in enumerate(sources, 1))]
    return "\n".join([*lines, ""])
