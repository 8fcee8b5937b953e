"""Which runs are stored, and which files are damaged. Only `set_aside` changes anything."""

import shutil
import uuid
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from knaplab.experiment.storage import journal
from knaplab.experiment.storage.shard import Held, held_runs, series_of
from knaplab.formats.parquet import NewerFormatError, read_metadata
from knaplab.formats.seal import is_intact
from knaplab.model.errors import InputError

SET_ASIDE = Path("work/damaged")


class Inventory:
    """A folder of shards, as it will be once `journal.recover` has run."""

    def __init__(self, folder: Path) -> None:
        self.damaged: list[Path] = []  # among the series asked for
        self._files: dict[str, dict[str, Path]] = defaultdict(dict)  # by series, then by job
        self._shards: dict[str, dict[str, Held]] = {}
        left = folder / journal.FOLDER
        # A job's shard counts before its backup, and that before its journal.
        for home, suffix in ((folder, ".parquet"), (left, ".parquet"), (left, ".jsonl")):
            with _reading(home):
                for path in home.iterdir() if home.exists() else ():
                    if path.suffix == suffix:
                        self._files[series_of(path)].setdefault(path.stem, path)

    def shards(self, series: str) -> dict[str, Held]:
        if series not in self._shards:
            self._shards[series] = dict(sorted(self._read(series), key=lambda shard: shard[0]))
        return self._shards[series]

    def _read(self, series: str) -> Iterator[tuple[str, Held]]:
        for path in sorted(self._files[series].values()):
            if path.suffix == ".jsonl":
                with _reading(path):
                    name, held, _ = journal.read_journal(path)
                yield name, held
            elif is_damaged(path):
                self.damaged.append(path)
            else:
                yield path.stem, held_runs(path)


def is_damaged(path: Path) -> bool:
    """A file that may not be read, or is of a newer format, may well be sound: that is an error."""
    with _reading(path):
        intact = is_intact(path)
    try:
        read_metadata(path)
    except NewerFormatError as error:
        raise InputError(f"{error}, or move the file away to have its job run again") from None
    except (InputError, pl.exceptions.PanicException):
        return True
    return not intact


def set_aside(path: Path) -> Path:
    SET_ASIDE.mkdir(exist_ok=True)
    aside = SET_ASIDE / f"{path.name}.{uuid.uuid4().hex[:8]}"
    shutil.move(path, aside)
    (path.parent / journal.FOLDER / path.name).unlink(missing_ok=True)  # the same file, linked
    return aside


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}); make it readable, or move it away to "
            "have its job run again"
        ) from None
