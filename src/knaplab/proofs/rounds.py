"""The file that keeps track of one proof's rounds: the open one, and the work of those before."""

import json
from pathlib import Path

from pydantic import BaseModel, ConfigDict

from knaplab.formats.saving import save
from knaplab.model.errors import InputError
from knaplab.model.validation import validated


class PartWork(BaseModel):
    seconds: float
    nodes: int
    cpu: str | None


class Rounds(BaseModel):
    model_config = ConfigDict(extra="forbid")

    parts: list[str]  # of the open round
    cpus: list[str]
    rounds: list[list[PartWork]]


def read_rounds(path: Path) -> Rounds:
    try:
        return validated(Rounds, json.loads(path.read_bytes()), "it")
    except FileNotFoundError:
        return Rounds(parts=[], cpus=[], rounds=[])
    except (InputError, ValueError) as error:
        cause = str(error).removeprefix("it: ")
        raise InputError(f"{path}: damaged ({cause}); delete it to go on") from None


def write_rounds(path: Path, rounds: Rounds) -> None:
    save(path, rounds.model_dump_json().encode())
