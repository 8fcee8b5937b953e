"""The record of a finished proof: `NAME.json`, and its selection in `selections/NAME.json`."""

import json
import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import quote

from pydantic import AfterValidator, BaseModel

from knaplab.formats.certificate import (
    PLAIN_NUMBER,
    Certificate,
    read_certificate,
    verify,
    write_certificate,
)
from knaplab.formats.saving import save
from knaplab.locations import PROOFS
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.validation import Strict, validated

HOMES = (PROOFS, Path("data/proofs"))  # of the records that studies use: ours, and the project's


def _plain_number(text: str) -> str:
    if not re.fullmatch(PLAIN_NUMBER, text):
        raise ValueError(f"expected a number in plain digits, not {text!r}")
    return text


NumberText = Annotated[str, AfterValidator(_plain_number)]


class Round(BaseModel):
    """The times of the parts that ran side by side, in seconds."""

    parts: int
    total: float
    median: float
    longest: float


class Record(Strict):
    format: Literal["knaplab-proof"] = "knaplab-proof"
    version: Literal[1] = 1
    instance: str
    digest: str
    optimum: NumberText | None  # None if no selection keeps the rules
    nodes: int
    seconds: float  # of all cores together
    cpus: list[str]
    rounds: list[Round]
    date: str
    knaplab: str | None
    command: str


def record_file(home: Path, name: str) -> Path:
    return home / f"{quote(name, safe=' ')}.json"


def selection_file(home: Path, name: str) -> Path:
    return record_file(home / "selections", name)


def write_record(home: Path, record: Record, selection: Certificate | None) -> None:
    if selection:
        write_certificate(selection_file(home, record.instance), selection)
    fields = record.model_dump().items()
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields)
    save(record_file(home, record.instance), f"{{\n{lines}\n}}\n".encode())


def read_record(path: Path) -> Record:
    try:
        return validated(Record, json.loads(path.read_bytes()), str(path))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: not the record of a proof, or damaged ({error})") from None


def records_in(home: Path) -> list[Record]:
    return [read_record(path) for path in sorted(home.glob("[!.]*.json"))]


def known_proofs(names: set[str]) -> list[str]:
    """All that is on file of these instances' proofs, for a study's fingerprint."""
    paths = [record_file(home, name) for home in HOMES if home.is_dir() for name in sorted(names)]
    return [path.read_text("utf-8", "replace") for path in paths if path.exists()]


def record_of(instance: Instance, home: Path) -> Record | None:
    """If there is one of these very numbers. Its selection must be feasible and worth as much."""
    path = record_file(home, instance.name)
    if not path.exists() or (record := read_record(path)).digest != instance.digest:
        return None
    if record.optimum is not None:
        selection = selection_file(home, instance.name)
        value, faults = verify(read_certificate(selection), instance)
        if faults or value is None:
            raise InputError(f"{selection}: {faults[0]}")
        if Decimal(value) != Decimal(record.optimum):
            raise InputError(f"{path}: it states {record.optimum}, its selection is worth {value}")
    return record
