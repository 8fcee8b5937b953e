"""A fair comparison: the chosen settings, on the instances that all of them ran."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import polars as pl

from knaplab.analysis.cells import scores
from knaplab.analysis.results import Study
from knaplab.analysis.significance import Ranking, rank_settings
from knaplab.analysis.words import REFERENCES
from knaplab.model.errors import InputError, unknown

Baseline = Literal["reference", "optimum", "lp"]
UNCLASSIFIED = "unclassified"
SWEEP_PREFIX = "r="


@dataclass(frozen=True)
class Filters:
    """An empty filter keeps everything. The baseline `optimum` keeps proved instances only."""

    settings: tuple[str, ...] = ()
    suites: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    items: tuple[int, ...] = ()
    constraints: tuple[int, ...] = ()
    baseline: Baseline = "reference"


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """`cells` has a row for every setting on every instance; its `gap` is to the baseline."""

    study: Study
    filters: Filters
    instances: pl.DataFrame
    cells: pl.DataFrame
    dropped: int  # instances that only some of the settings ran
    unmeasured: int  # instances that lack the baseline
    left_out: tuple[str, ...]  # settings that would have left too little to compare on

    @cached_property
    def scores(self) -> pl.DataFrame:
        """A row a setting: the least mean gap first, and the faster of equals."""
        return scores(self.cells, "setting").sort("gap", "seconds", "setting", nulls_last=True)

    @cached_property
    def settings(self) -> list[str]:
        return self.scores["setting"].to_list()

    @cached_property
    def ranking(self) -> Ranking:
        return rank_settings(self.cells)

    @cached_property
    def cpus(self) -> list[str]:
        return sorted(self.runs("cpu")["cpu"].unique().drop_nulls())

    @cached_property
    def target(self) -> str:
        """What a hit reaches, in words."""
        status, *others = self.instances["reference_status"].unique()
        return REFERENCES["best-known" if others or status is None else status]

    @property
    def baseline(self) -> str:
        """What gaps are measured to, in words."""
        return "LP bound" if self.filters.baseline == "lp" else self.target

    def runs(self, *columns: str) -> pl.DataFrame:
        """These columns of the runs behind the cells."""
        return self.study.runs.select(columns).filter(self._in_cells)

    @cached_property
    def _in_cells(self) -> pl.Series:
        runs, names = self.study.runs, self.instances["instance"].implode()
        return runs["setting"].is_in(self.settings) & runs["instance"].is_in(names)


def compare(study: Study, filters: Filters | None = None, strict: bool = True) -> Comparison:
    """Apply the filters. Raises `InputError` if they leave nothing to compare.

    Settings that the filters name are all kept, unless `strict` is false. Otherwise, when the
    settings share under half of the instances, the largest complete block is compared.
    """
    filters = filters or Filters()
    for setting in filters.settings:
        if setting not in study.solver_of:
            raise InputError(unknown("setting", setting, study.solver_of))
    instances = filter_instances(study, filters)
    ran = study.cells.filter(pl.col("instance").is_in(instances["instance"].implode()))
    if filters.settings:
        ran = ran.filter(pl.col("setting").is_in(filters.settings))
    cells = _with_gaps(ran, instances, filters.baseline)
    measured = cells["instance"].n_unique()
    if filters.settings and strict:
        offered = kept = list(dict.fromkeys(filters.settings))
    else:
        offered = cells["setting"].unique(maintain_order=True).to_list()
        kept = offered if 2 * len(_shared(cells, offered)) >= measured else _largest_block(cells)
    shared = _shared(cells, kept).implode()
    cells = cells.filter(pl.col("setting").is_in(kept), pl.col("instance").is_in(shared))
    if cells.is_empty():
        raise InputError(_why_empty(study, ran.height, measured))
    instances = instances.filter(pl.col("instance").is_in(shared))
    left_out = tuple(setting for setting in offered if setting not in kept)
    unmeasured = ran["instance"].n_unique() - measured
    dropped = measured - instances.height
    return Comparison(study, filters, instances, cells, dropped, unmeasured, left_out)


def filter_instances(study: Study, filters: Filters) -> pl.DataFrame:
    instances = study.instances.with_columns(pl.col("correlation").fill_null(UNCLASSIFIED))
    for column, values in (
        ("suite", filters.suites),
        ("correlation", filters.classes),
        ("items", filters.items),
        ("constraints", filters.constraints),
    ):
        if values:
            instances = instances.filter(pl.col(column).is_in(values))
    return instances


def class_order(instances: pl.DataFrame) -> list[str]:
    return list(class_correlations(instances))


def class_correlations(instances: pl.DataFrame) -> dict[str, float | None]:
    """Each class's mean measured correlation: named classes, then the sweep's, least first."""
    classes = instances.group_by(pl.col("correlation").fill_null(UNCLASSIFIED)).agg(
        pl.col("measured_correlation").mean()
    )
    in_sweep = pl.col("correlation").str.starts_with(SWEEP_PREFIX)
    ordered = classes.sort(in_sweep, "measured_correlation", "correlation", nulls_last=True)
    return dict(ordered.rows())


def coverage(study: Study) -> pl.DataFrame:
    """How many instances each setting ran, and in which suites."""
    cells = study.cells.join(
        study.instances.select("instance", "suite"), on="instance", maintain_order="left"
    )
    return cells.group_by("setting", maintain_order=True).agg(
        instances=pl.len(), suites=pl.col("suite").unique().sort().str.join(", ")
    )


def _with_gaps(cells: pl.DataFrame, instances: pl.DataFrame, baseline: Baseline) -> pl.DataFrame:
    if baseline == "optimum":
        proved = instances.filter(reference_status="optimal")["instance"].implode()
        cells = cells.filter(pl.col("instance").is_in(proved))
    gap = pl.col("lp_gap_percent" if baseline == "lp" else "gap_percent")
    return cells.with_columns(gap=gap).filter(pl.col("gap").is_finite())


def _shared(cells: pl.DataFrame, settings: list[str]) -> pl.Series:
    counts = cells.filter(pl.col("setting").is_in(settings)).group_by("instance").len()
    return counts.filter(pl.col("len") == len(settings))["instance"]


def _largest_block(cells: pl.DataFrame) -> list[str]:
    """The settings that cover one setting's instances, chosen to fill the most cells."""
    grouped = cells.group_by("setting", maintain_order=True).agg("instance")
    ran = {setting: frozenset(names) for setting, names in grouped.rows()}
    blocks = {
        names: [setting for setting, others in ran.items() if names <= others]
        for names in dict.fromkeys(ran.values())
    }
    return max(blocks.items(), key=lambda b: (len(b[1]) > 1, len(b[0]) * len(b[1])))[1]


def _why_empty(study: Study, cells: int, measured: int) -> str:
    if study.runs.is_empty():
        return f"The study '{study.name}' has no runs."
    if not cells:
        return "No run matches these filters."
    if not measured:
        return "None of these instances has the value that gaps are measured to. Choose another."
    return "These solvers have no instance in common. Choose fewer, or other instances."
