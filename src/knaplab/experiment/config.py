"""The schemas of config/config.yaml and of a study file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, PositiveInt, model_validator

from knaplab.analysis.claims.spec import Choice, Claim, OneOrMore
from knaplab.formats.yaml_file import read_yaml
from knaplab.model.errors import InputError, unknown
from knaplab.model.validation import Strict, validated
from knaplab.solvers import DEFAULT_SOLVER

CONFIG_FILE = Path("config/config.yaml")
SUITES_FILE = Path("config/suites.yaml")
STUDIES_FOLDER = Path("config/studies")


def _comma_separated(value: Any) -> Any:
    if value is None or isinstance(value, list):
        return value
    return [name.strip() for name in str(value).split(",") if name.strip()]


Names = Annotated[list[str], BeforeValidator(_comma_separated)]
Hours = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Seconds = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class BudgetSpec(Strict):
    seconds: PositiveFloat | None = Field(default=None, allow_inf_nan=False)
    iterations: PositiveInt | None = None
    iterations_per_item: PositiveInt | None = None
    threads: PositiveInt = 1

    @model_validator(mode="after")
    def _one_iteration_limit(self) -> Self:
        if self.iterations and self.iterations_per_item:
            raise ValueError("give 'iterations' or 'iterations_per_item', not both")
        return self


class References(Strict):
    solver: str = DEFAULT_SOLVER
    params: dict[str, Any] = {}
    budget: BudgetSpec = BudgetSpec(seconds=10)


class Proofs(Strict):
    instances: Names = Field(default=["*"], min_length=1)  # names, or patterns with * ? [ ]
    core_hours: Hours = 8  # for those instances, over all runs
    forecast_seconds: Seconds = 10
    part_seconds: Seconds = 600
    parts: PositiveInt | None = None  # of a proof in a round; by default as the cores allow


class Config(Strict):
    studies: Names | None = None
    prove: Names | None = None  # files, in place of the studies that run by default
    protocol: Literal["default", "full"] = "default"
    seconds: PositiveFloat | None = Field(default=None, allow_inf_nan=False)
    mirror: str | None = None
    offline: bool = False
    manifest: str | None = None
    references: References = References()
    reports: bool = True
    rerun: Names | None = None
    job_seconds: PositiveFloat = 45
    patience: PositiveFloat = 600
    # These take the place of the keys of `Proofs`.
    instances: Annotated[Names, Field(min_length=1)] | None = None
    core_hours: Hours | None = None
    forecast_seconds: Seconds | None = None
    part_seconds: Seconds | None = None
    parts: PositiveInt | None = None


class Entry(Strict):
    solver: str
    params: dict[str, Annotated[OneOrMore[Any], Field(min_length=1)]] = {}
    suites: OneOrMore[str] | None = None
    seeds: PositiveInt | None = None
    budget: BudgetSpec | None = None
    label: str | None = None
    protocol: Literal["default", "full"] = "default"
    seconds_per_run: PositiveFloat | None = None


def _entry(value: Any) -> Any:
    return {"solver": value} if isinstance(value, str) else value


class Imported(Strict):
    """A table of results made elsewhere."""

    file: str
    label: str | None = None


def _imported(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class Study(Strict):
    title: str | None = None
    description: str = ""
    paper: str | None = None
    by_default: bool = True  # if not, it runs only when `studies` names it
    records: str | None = None  # the folder for certificates of values above the best known
    suites: OneOrMore[str] = []
    seeds: PositiveInt = 1
    budget: BudgetSpec = BudgetSpec()
    solvers: list[Annotated[Entry, BeforeValidator(_entry)]] = Field(min_length=1)
    imported: OneOrMore[Annotated[Imported, BeforeValidator(_imported)]] = []
    claims: list[Claim] = []
    choices: list[Choice] = []


class ProofStudy(Strict):
    """A study with the key `proofs`: it proves optima, and compares no solvers."""

    title: str | None = None
    description: str = ""
    by_default: bool = True
    records: str | None = None  # the folder for the records; by default among the results
    suites: OneOrMore[str] = []
    files: OneOrMore[str] = []
    proofs: Annotated[Proofs, BeforeValidator(lambda value: value or {})] = Proofs()

    @model_validator(mode="after")
    def _has_instances(self) -> Self:
        if not self.suites and not self.files:
            raise ValueError("name the 'suites' or 'files' to prove")
        return self

    def under(self, config: Config) -> Self:
        given = config.model_dump(include=set(Proofs.model_fields), exclude_none=True)
        return self.model_copy(update={"proofs": self.proofs.model_copy(update=given)})


def load_config(overrides: Mapping[str, Any]) -> Config:
    """The config file, then `KNAPLAB_MIRROR`, then Snakemake's `--config` and `--configfile`."""
    written = (read_yaml(CONFIG_FILE) if CONFIG_FILE.exists() else None) or {}
    validated(Config, written, str(CONFIG_FILE))
    from_environment = {"mirror": mirror} if (mirror := os.environ.get("KNAPLAB_MIRROR")) else {}
    return validated(Config, {**written, **from_environment, **overrides}, "--config")


def study_files(config: Config) -> dict[str, Path]:
    if config.prove and not config.studies:
        return {}
    files: dict[str, Path] = {}
    for path in sorted(STUDIES_FOLDER.glob("[!.]*.y*ml")):  # editors and macOS leave hidden twins
        if files.setdefault(path.stem, path) != path:
            raise InputError(f"{files[path.stem]} and {path} name the same study; rename one")
    if not files:
        raise InputError(f"{STUDIES_FOLDER}: no study files; 'knaplab init DIR' writes an example")
    for name in config.studies or ():
        if name not in files:
            raise InputError(f"studies: {unknown('study', name, files)}")
    names = config.studies or [name for name in files if load_study(files[name]).by_default]
    if not names:
        raise InputError("no study runs by default; name one with --config studies=NAME")
    return {name: files[name] for name in names}


def load_study(path: Path, seconds: float | None = None) -> Study | ProofStudy:
    """`seconds` takes the place of every solver's time limit in the file."""
    content = read_yaml(path)
    if isinstance(content, dict) and "proofs" in content:
        return validated(ProofStudy, content, str(path))
    study = validated(Study, content, str(path))
    if seconds is None:
        return study
    written = study.model_dump(exclude_unset=True)
    for budget in (part.get("budget") for part in (written, *written["solvers"])):
        if budget and budget.get("seconds"):
            budget["seconds"] = seconds
    return validated(Study, written, str(path))
