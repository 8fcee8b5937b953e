"""What each step is told. The plan makes these, and a job reads its own back from JSON."""

from typing import Any, NamedTuple

from pydantic import BaseModel

from knaplab.analysis.provenance import Failure, SolverNotes
from knaplab.experiment.config import BudgetSpec, Config, Proofs, Study
from knaplab.proofs.rounds.sources import OpenRound, Source


class SuiteSpec(BaseModel):
    suite: str
    key: str  # as planned
    mirror: str | None
    offline: bool
    manifest: str | None


class WantedRuns(BaseModel):
    name: str
    store: str
    seeds: list[int]


class ShardSpec(BaseModel):
    solver: str
    fingerprint: str  # as planned
    params: dict[str, Any]
    budget: BudgetSpec
    patience: float
    instances: dict[str, WantedRuns]  # by key


class SettingRuns(BaseModel):
    """A setting's runs in a study, and the shards that hold them."""

    solver: str
    label: str
    params: dict[str, Any] = {}
    notes: SolverNotes = SolverNotes()
    instances: list[str] = []  # keys
    seeds: int = 0
    batch: int = 0  # how many runs are read at a time
    shards: list[str] = []


class SuiteFiles(NamedTuple):
    name: str
    instances: str
    references: str


class TablesSpec(BaseModel):
    study: str
    definition: Study
    config: Config
    folder: str
    suites: list[SuiteFiles]
    proofs: list[SettingRuns]  # the reference solver's
    settings: list[SettingRuns]
    notices: list[str]
    plan: str = ""  # the name of the job
    failures: list[Failure] = []


class ReportSpec(BaseModel):
    folder: str


class ForecastSpec(BaseModel):
    source: Source
    seconds: float
    records: str


class RoundSpec(BaseModel):
    """For a round's `split`, and for `standings`."""

    study: str
    folder: str
    records: str
    sources: list[Source]
    limits: Proofs
    run: str  # jobs of a killed run may live on in a cluster's queue; theirs are other names
    round: int = 1
    cores: int = 1
    due: dict[str, float] = {}  # the seconds that a proof has used by now, unless it has given up


class AdvanceSpec(BaseModel):
    folder: str
    part: str
    seconds: float
    rank: int  # among the proofs, the cheapest first


class MergeSpec(BaseModel):
    proof: OpenRound
    records: str
