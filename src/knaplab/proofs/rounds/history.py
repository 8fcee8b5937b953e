"""The file that keeps track of one proof's rounds: the open one, and the work of those before."""

import json
from pathlib import Path

from pydantic import BaseModel

from knaplab.formats.saving import save
from knaplab.model.errors import InputError
from knaplab.model.validation import validated


class PartWork(BaseModel):
    seconds: float
    nodes: int
    cpu: str | None


class History(BaseModel, extra="forbid"):
    parts: list[str]  # of the open round
    cpus: list[str]
    rounds: list[list[PartWork]]


def read_history(path: Path) -> History:
    try:
        return validated(History, json.loads(path.read_bytes()), "it")
    except FileNotFoundError:
        return History(parts=[], cpus=[], rounds=[])
    except (InputError, ValueError) as error:
        cause = str(error).removeprefix("it: ")
        raise InputError(f"{path}: damaged ({cause}); delete it to go on") from None


def write_history(path: Path, history: History) -> None:
    save(path, history.model_dump_json().encode())
