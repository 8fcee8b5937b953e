"""What every kind of suite offers."""

import hashlib
import json
from abc import ABC, abstractmethod
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from knaplab.fingerprints.known_sources import known_closure
from knaplab.model.instance import Instance


class Member(NamedTuple):
    name: str
    items: int
    constraints: int
    correlation: str  # the class's label
    form: str = "plain"  # as `Instance.form`


class Known(NamedTuple):
    value: Decimal
    optimal: bool
    source: Literal["file", "literature"]
    note: str


class Entry(NamedTuple):
    member: Member
    instance: Instance
    known: Known | None


class Suite(BaseModel, ABC):
    """A named list of instances, as declared in `suites.yaml`."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    description: str = ""

    @abstractmethod
    def members(self) -> list[Member]:
        """What it holds, known without downloading or generating."""

    @abstractmethod
    def key(self) -> str:
        """A hash of all that decides its content."""

    @abstractmethod
    def build(self, download_folder: Path) -> list[Entry]:
        """Its instances, in the order of `members`; `downloads` must be in the folder."""

    @abstractmethod
    def origins(self) -> list[str]:
        """For each member, a hash that with its name decides its numbers in any suite."""

    def notices(self) -> list[str]:
        """What a study that uses it should tell the user."""
        return []

    def downloads(self) -> list[str]:
        """The manifest's paths of the files that it needs."""
        return []


def content_key(facts: object, *code: str | Path) -> str:
    """A hash of some plain data, and of source files with all that they import."""
    digest, _ = known_closure(*map(Path, code))
    text = json.dumps([facts, digest], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:20]
