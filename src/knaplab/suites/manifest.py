"""The public files: where each comes from, and how to know a good copy."""

import csv
import hashlib
from pathlib import Path
from typing import NamedTuple

from knaplab.locations import REFERENCE_TABLES


class PublicFile(NamedTuple):
    path: str
    token_sha256: str
    url: str
    fallback_url: str


def read_manifest(manifest: Path | None = None) -> dict[str, PublicFile]:
    with (manifest or REFERENCE_TABLES / "downloads.csv").open(
        encoding="utf-8", newline=""
    ) as file:
        return {row["path"]: PublicFile(**row) for row in csv.DictReader(file)}


def token_sha256(content: bytes) -> str:
    """A checksum that ignores spacing and line ends, in which public copies differ."""
    return hashlib.sha256(b" ".join(content.split())).hexdigest()
