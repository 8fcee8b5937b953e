"""One instance's proof on disk. Its folder is named by the instance's numbers alone, so it
outlives any change of code, budget or cores.

`checkpoint` is the proof as last merged. While a round is open, its parts lie in a subfolder, each
beside a copy of how it began. The history names that subfolder and is written last, so that a job
may be killed at any point, and a job left over from a killed run writes where nobody reads.
"""

import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock

from knaplab.formats.saving import save
from knaplab.formats.store import read_instances, write_instances
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.machine import cpu_model
from knaplab.proofs import operations as proofs
from knaplab.proofs.checkpoints.files import CheckpointFiles
from knaplab.proofs.rounds.history import History, PartWork, read_history, write_history
from knaplab.proofs.standing import Standing

PROOF_FOLDERS = Path("work/proofs")
START, CPU = ".start", ".cpu"  # the suffixes of a part's first state, and of where it ran


class ProofFolder:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        stem = re.sub(r"[^A-Za-z0-9-]+", "_", instance.name)
        self.path = PROOF_FOLDERS / f"{stem}-{instance.digest[:16]}"
        self.checkpoint = self.path / "checkpoint"
        self._history_file = self.path / "ledger.json"

    @classmethod
    def at(cls, path: Path) -> Self:
        (instance,) = read_instances(path / "instance.parquet")
        return cls(instance)

    @contextmanager
    def locked(self) -> Iterator[None]:
        with ExitStack() as stack:
            with suppress(OSError):  # the session has warned of a file system without locks
                stack.enter_context(FileLock(self.path / "lock", fallback_to_soft=False))
            yield

    def standing(self) -> Standing | None:
        """As of the last merge; None if the proof is not begun."""
        return proofs.standing(self.instance, self.checkpoint) if self.checkpoint.exists() else None

    def forecast(self, seconds: float) -> None:
        """Begin the proof, or carry it on until `seconds` have been spent on it."""
        before, history = self.standing(), self.history()
        seconds -= before.seconds if before else 0
        if not (history.parts or (before and before.proved)) and seconds > 0:
            history.cpus = sorted({*history.cpus, cpu_model()})
            write_history(self._history_file, history)
            proofs.forecast(self.instance, seconds, checkpoint=self.checkpoint)

    def split(self, count: int) -> list[str]:
        """One part is the whole proof: only that runs the early passes, which lower the bound."""
        write_instances(self.path / "instance.parquet", [self.instance])
        home = f"parts-{uuid.uuid4().hex[:8]}"
        names = [f"{home}/{number}.part" for number in range(1, count + 1)]
        parts = [self.path / name for name in names]
        if count == 1:
            _copy(self.checkpoint, parts[0])
        else:
            proofs.split(self.instance, self.checkpoint, parts)
        for part in parts:
            _copy(part, part.with_suffix(START))
        write_history(self._history_file, self.history().model_copy(update={"parts": names}))
        return list(map(str, parts))

    def open_parts(self) -> list[Path]:
        return [self.path / part for part in self.history().parts]

    def merge(self) -> None:
        """Close the open round, however far its parts have come."""
        if parts := self.open_parts():
            try:
                self._join(parts)
            except InputError as error:
                raise InputError(
                    f"{error}\n  Nothing is proved. At the next run, a part that is missing or "
                    "that you have deleted begins again; the others keep their work."
                ) from None
            history, times = self.history(), [self._work_of(part) for part in parts]
            cpus = {*history.cpus, *(time.cpu for time in times if time.cpu)}
            rounds = history.rounds + [times] * any(time.seconds for time in times)
            write_history(self._history_file, History(parts=[], cpus=sorted(cpus), rounds=rounds))
        for leftover in self.path.glob("parts-*"):
            shutil.rmtree(leftover, ignore_errors=True)

    def restore_lost_parts(self) -> list[str]:
        """A part that is missing or unreadable begins again. Returns what was wrong with each."""
        faults = []
        for part in self.open_parts():
            try:
                proofs.standing(self.instance, part)
            except InputError as error:
                try:
                    proofs.standing(self.instance, part.with_suffix(START))
                except InputError:
                    raise InputError(
                        f"{error}. Put the part back, or delete {self._history_file} to go "
                        "on from the round before"
                    ) from None
                _copy(part.with_suffix(START), part)
                faults.append(f"{error}; that part begins again")
        return faults

    def history(self) -> History:
        return read_history(self._history_file)

    def _join(self, parts: list[Path]) -> None:
        if len(parts) > 1:
            proofs.merge(self.instance, parts, self.checkpoint)
        elif CheckpointFiles(self.instance).read(parts[0]).lineage:
            raise InputError(f"{parts[0]}: this is a part of a split, not the whole proof")
        else:
            _copy(parts[0], self.checkpoint)

    def _work_of(self, part: Path) -> PartWork:
        now = proofs.standing(self.instance, part)
        start = proofs.standing(self.instance, part.with_suffix(START))
        cpu = part.with_suffix(CPU)
        return PartWork(
            seconds=now.seconds - start.seconds,
            nodes=now.nodes - start.nodes,
            cpu=cpu.read_text() if cpu.exists() else None,
        )


def _copy(source: Path, target: Path) -> None:
    save(target, source.read_bytes())
