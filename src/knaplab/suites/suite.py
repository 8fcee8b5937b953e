"""What every kind of suite offers."""

from abc import ABC, abstractmethod
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple

from knaplab.model.instance import Instance
from knaplab.model.validation import Strict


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


class Suite(Strict, ABC):
    """A named list of instances, as declared in `suites.yaml`."""

    description: str = ""

    @abstractmethod
    def members(self) -> list[Member]:
        """What it holds, known without downloading or generating."""

    @abstractmethod
    def key(self) -> str:
        """A hash of all that may decide its content: its declaration, files and code."""

    @abstractmethod
    def build(self, download_folder: Path) -> list[Entry]:
        """Its instances, in the order of `members`; `downloads` must be in the folder."""

    @abstractmethod
    def digests(self) -> list[str]:
        """Each member's `instance_fingerprint`, with no download."""

    def notices(self) -> list[str]:
        """What a study that uses it should tell the user."""
        return []

    def downloads(self) -> list[str]:
        """The manifest's paths of the files that it needs."""
        return []
