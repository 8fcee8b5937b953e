"""The instances that a study is to prove: which they are, and where a job finds each."""

import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.suites.references import all_references


@dataclass(frozen=True)
class Source:
    name: str
    command: str  # that repeats the proof
    store: str = ""  # a suite's; or else
    file: str = ""


@dataclass(frozen=True)
class OpenRound:
    """One proof's share of a round."""

    source: Source
    folder: str
    parts: list[str]
    seconds: float  # the time limit of each part
    due: float  # the seconds that the proof will have used afterwards, unless its search gave up


class Candidate(NamedTuple):
    key: str  # changes with its numbers
    source: Source
    cells: int


def in_store(store: str, name: str, public: bool, study: str) -> Source:
    if public and name in all_references():
        command = _solve_command(f"data/downloads/{all_references()[name].file}", name)
    else:
        settings = [f"studies={study}", f"instances={name}"]
        command = shlex.join(["snakemake", "--cores", "all", "--config", *settings])
    return Source(name=name, store=store, command=command)


def in_file(file: str) -> Iterator[Candidate]:
    from knaplab.formats.reading import read  # slow to import, and few studies need it

    shown = Path(file).name if Path(file).is_absolute() else file
    for each in read(file):
        source = Source(name=each.name, file=file, command=_solve_command(shown, each.name))
        yield Candidate(each.digest, source, each.items * each.constraints)


def chosen(candidates: Iterable[Candidate], patterns: list[str], where: str) -> list[Candidate]:
    named: dict[str, Candidate] = {}
    for candidate in candidates:
        name = candidate.source.name
        if named.setdefault(name, candidate).key != candidate.key:
            raise InputError(f"{where}: two instances are named '{name}'; rename one")
    found: dict[str, Candidate] = {}
    for pattern in patterns:
        matches = {n: c for n, c in named.items() if n == pattern or fnmatchcase(n, pattern)}
        if not matches:
            raise InputError(f"{where}: instances: {unknown('instance', pattern, named)}")
        found |= matches
    return list(found.values())


def instances_of(sources: list[Source]) -> Iterator[Instance]:
    from knaplab.formats.store import read_instances  # planning has no need of it

    found: dict[tuple[str, str], Instance] = {}
    for store in {source.store for source in sources if source.store}:
        names = [source.name for source in sources if source.store == store]
        found |= {(store, each.name): each for each in read_instances(Path(store), names)}
    for file in {source.file for source in sources if source.file}:
        from knaplab.formats.reading import read  # slow to import, and few studies need it

        found |= {(file, each.name): each for each in read(file)}
    for source in sources:
        home, name = source.store or source.file, source.name
        if (home, name) not in found:
            raise InputError(f"{home} changed after the run began, and lacks '{name}'; run again")
        yield found[home, name]


def _solve_command(file: str, name: str) -> str:
    flags = ["--instance", name, "--solver", "exact"]
    return shlex.join(["knaplab", "solve", file, *flags, "--checkpoint", f"{name}.checkpoint"])
