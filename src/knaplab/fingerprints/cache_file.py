"""What planning keeps for the next plan: JSON with a checksum, which also covers a `state`."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from knaplab.model.files import replacing


def read_cache(file: Path, state: str = "") -> Any:
    """None if it is missing, damaged, or was written in another state."""
    with suppress(OSError, ValueError):
        checksum, _, text = file.read_text().partition("\n")
        if checksum == _checksum(state, text):
            return json.loads(text)
    return None


def write_cache(file: Path, content: Any, state: str = "") -> None:
    text = json.dumps(content)
    with replacing(file) as scratch:
        scratch.write_text(f"{_checksum(state, text)}\n{text}")


def _checksum(state: str, text: str) -> str:
    return hashlib.sha256((state + text).encode()).hexdigest()
