"""study.json: what a study is, and the code, settings and machine that made its tables."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from knaplab.model.errors import InputError
from knaplab.model.validation import validated

STUDY_FILE = "study.json"


class SolverNotes(BaseModel):
    summary: str = ""
    iteration: str = ""  # what one is


class Failure(BaseModel):
    setting: str
    cause: str
    log: str


class Provenance(BaseModel, extra="allow"):
    format_version: int | None = None
    title: str = ""
    description: str = ""
    paper: str | None = None
    build: str  # which its tables carry too
    plan: str | None = None  # the job that wrote the tables; None if they lack failed runs
    written: str = ""
    solvers: dict[str, SolverNotes] = {}
    notices: list[str] = []
    failures: list[Failure] = []
    protocol: str = ""
    version: str | None = None  # knaplab's
    commit: str | None = None
    libraries: dict[str, str] = {}
    machine: dict[str, str | int | None] = {}
    # As they were written, since a later knaplab may not know their keys.
    config: dict[str, Any] = {}
    definition: dict[str, Any] = {}


def read_provenance(folder: Path) -> Provenance:
    path = folder / STUDY_FILE
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: damaged ({error})") from None
    if not isinstance(content, dict) or not isinstance(content.get("build"), str):
        raise InputError(f"{path}: damaged (it names no build)")
    return validated(Provenance, content, f"{path}: damaged")
