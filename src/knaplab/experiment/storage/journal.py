"""What a job has finished so far, kept where neither its death nor Snakemake takes it away.

A job adds each run to its journal, and at its end turns the journal into its shard. Snakemake
deletes the outputs of interrupted jobs and of a failed job's whole group, so the shard has a
second name here until the session ends.
"""

import json
import os
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from knaplab.experiment.storage.shard import Held, series_of, shard_frame, shard_name, write_shard

FOLDER = ".journal"  # beside the shards
BATCH_BYTES = 2**23


@contextmanager
def recording(shard: Path) -> Iterator[Callable[[dict[str, Any]], None]]:
    """Yield a function that keeps a run; the shard is written if the block ends without error."""
    backup = shard.parent / FOLDER / shard.name
    backup.parent.mkdir(parents=True, exist_ok=True)
    with backup.with_suffix(".jsonl").open("w+b") as journal:

        def keep(run: dict[str, Any]) -> None:
            text = json.dumps(run, separators=(",", ":")).encode()
            journal.write(b"%08x%s\n" % (zlib.crc32(text), text))
            journal.flush()

        yield keep
        journal.seek(0)
        write_shard(shard, _runs_in(journal))
    backup.unlink(missing_ok=True)
    try:
        os.link(shard, backup)
    except OSError:
        shutil.copyfile(shard, backup)
    backup.with_suffix(".jsonl").unlink(missing_ok=True)


def recover(folder: Path) -> None:
    """Make shards of what stopped jobs left in this folder. No job may be running."""
    for backup in (folder / FOLDER).glob("*.parquet"):
        if not (folder / backup.name).exists():
            backup.replace(folder / backup.name)
        backup.unlink(missing_ok=True)
    for path in (folder / FOLDER).glob("*.jsonl"):
        if not (folder / f"{path.stem}.parquet").exists():
            name, held, runs = read_journal(path)
            if held and not (shard := folder / f"{name}.parquet").exists():
                write_shard(shard, runs)
        path.unlink()


def read_journal(path: Path) -> tuple[str, Held, pl.DataFrame]:
    """The shard that it would become: its name, which runs it holds, and those runs."""
    with path.open("rb") as journal:
        runs = _runs_in(journal)
    seeds = runs.group_by("instance_key").agg("seed")
    held = {key: set(own) for key, own in seeds.iter_rows()}
    return shard_name(series_of(path), held), held, runs


def _runs_in(journal: IO[bytes]) -> pl.DataFrame:
    frames = [shard_frame([])]
    while lines := journal.readlines(BATCH_BYTES):
        whole = (line[8:] for line in lines if line[:8] == b"%08x" % zlib.crc32(line[8:-1]))
        frames.append(shard_frame([json.loads(text) for text in whole]))
    return pl.concat(frames, how="diagonal")
