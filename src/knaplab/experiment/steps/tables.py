"""Gather a study's runs into its tables, one batch in memory at a time."""

import json
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import polars as pl

from knaplab.analysis.claims.measures import Evidence, with_comparison
from knaplab.analysis.claims.table import judge_claims
from knaplab.analysis.schema import BUILD_KEY, COUNTER_PREFIX, SCHEMAS
from knaplab.analysis.summary import late_notices, run_notices, summarise
from knaplab.experiment.scoring.gathering import score_shard, wanted_runs
from knaplab.experiment.scoring.imported_scores import imported_settings, impossible_notices
from knaplab.experiment.scoring.proved_references import credited_references
from knaplab.experiment.scoring.records import keep_records
from knaplab.experiment.scoring.reference_values import EXTREME_COLUMNS, extremes
from knaplab.experiment.specs import SettingRuns, SuiteFiles, TablesSpec
from knaplab.experiment.storage.inventory import is_damaged
from knaplab.experiment.storage.provenance import provenance
from knaplab.formats.parquet import read_table, scan_table, table_writer, write_table
from knaplab.formats.store import SCHEMA as STORE_SCHEMA
from knaplab.model.errors import InputError
from knaplab.model.files import replacing
from knaplab.proofs.records.credit import records_of

STREAMED = ("runs", "traces", "paths")


def run(spec: TablesSpec, output: Path) -> None:
    """Nothing in the study's folder changes until every table has been written."""
    for _, *stores in spec.suites:  # the plan checks them only if it foresees this job
        if damaged := [store for store in stores if is_damaged(Path(store))]:
            raise InputError(f"{damaged[0]} is damaged; run again to have it made anew")
    folder, staging = Path(spec.folder), Path(spec.folder) / ".staging"
    shutil.rmtree(staging, ignore_errors=True)
    try:
        _write_study(spec, staging)
        (folder / "report.html").unlink(missing_ok=True)
        for path in [*staging.glob("*.parquet"), staging / "study.json"]:
            path.replace(folder / path.name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    if not spec.failures:
        output.touch()


def _write_study(spec: TablesSpec, folder: Path) -> None:
    stamp = {BUILD_KEY: uuid.uuid4().hex}
    listed = _instances(spec.suites)
    settings = [*spec.settings, *imported_settings(spec, listed)]
    instances = _with_references(listed, spec, settings)
    instances = _with_proof_times(instances, spec.proofs)
    write_table(folder / "instances.parquet", instances.select(*SCHEMAS["instances"]), stamp)
    _write_coefficients(spec.suites, instances, folder, stamp)
    _write_runs(settings, instances, folder, stamp)
    runs, traces = scan_table(folder / "runs.parquet"), scan_table(folder / "traces.parquet")
    write_table(folder / "summary.parquet", summarise(runs, instances), stamp)
    own = runs.filter(pl.col("source").is_null())
    write_table(
        folder / "claims.parquet",
        _claims(spec, Evidence(with_comparison(instances), own, traces)),
        stamp,
    )
    home = spec.definition.records
    kept = [keep_records(folder, Path(home))] if home else []
    said = run_notices(runs) + late_notices(runs) + impossible_notices(runs)
    with replacing(folder / "study.json") as scratch:
        noticed = spec.model_copy(update={"notices": spec.notices + said + kept})
        scratch.write_text(json.dumps(provenance(noticed, stamp[BUILD_KEY]).model_dump(), indent=1))


def _with_references(
    instances: pl.DataFrame, spec: TablesSpec, settings: list[SettingRuns]
) -> pl.DataFrame:
    def parts(settings: list[SettingRuns], who: str = "") -> Iterator[tuple[str, pl.DataFrame]]:
        for setting in settings:
            for runs in wanted_runs(setting, *EXTREME_COLUMNS):
                yield who or f"'{setting.label}'", runs

    minimized = instances.filter("minimize")["instance"].to_list()
    proofs = extremes(parts(spec.proofs, "the reference solver"), minimized)
    runs = extremes(parts(settings), minimized)
    kept = records_of([store for _, store, _ in spec.suites], instances["instance"].to_list())
    return credited_references(instances, proofs, runs, kept)


def _with_proof_times(instances: pl.DataFrame, proofs: list[SettingRuns]) -> pl.DataFrame:
    seconds = {
        name: time
        for setting in proofs
        for runs in wanted_runs(setting, "instance", "status", "seconds")
        for name, time in runs.filter(status="optimal").select("instance", "seconds").rows()
    }
    times = pl.Series([seconds.get(name) for name in instances["instance"]], dtype=pl.Float64)
    return instances.with_columns(proof_seconds=times)


def _instances(suites: list[SuiteFiles]) -> pl.DataFrame:
    """An instance that several suites share is listed under the first; claims see all."""
    rows = pl.concat(read_table(Path(path)).with_columns(suite=pl.lit(s)) for s, _, path in suites)
    clashes = rows.filter(pl.col("digest").n_unique().over("instance") > 1).sort("instance")
    if clashes.height:
        name = clashes["instance"][0]
        owners = " and ".join(clashes.filter(instance=name)["suite"])
        raise InputError(f"suites {owners} hold different instances named '{name}'; rename one")
    return rows.with_columns(
        suites=pl.col("suite").over("instance", mapping_strategy="join")
    ).unique("instance", keep="first", maintain_order=True)


def _write_coefficients(
    suites: list[SuiteFiles], instances: pl.DataFrame, folder: Path, stamp: dict[str, str]
) -> None:
    with table_writer(folder / "coefficients.parquet", STORE_SCHEMA, stamp) as write:
        for suite, store, _ in suites:
            own = instances.filter(suite=suite)["instance"].to_list()
            write(read_table(Path(store)).filter(pl.col("instance").is_in(own)))


def _write_runs(
    settings: list[SettingRuns],
    instances: pl.DataFrame,
    folder: Path,
    stamp: dict[str, str],
) -> None:
    shards = {Path(path) for setting in settings for path in setting.shards}
    columns = {name for path in shards for name in scan_table(path).collect_schema()}
    counters = {name: pl.Int64 for name in sorted(columns) if name.startswith(COUNTER_PREFIX)}
    schemas = {**SCHEMAS, "runs": SCHEMAS["runs"] | counters}
    with ExitStack() as stack:
        writers = [
            stack.enter_context(table_writer(folder / f"{table}.parquet", schemas[table], stamp))
            for table in STREAMED
        ]
        first_run = 0
        for setting in settings:
            for runs in wanted_runs(setting):
                parts = score_shard(runs, setting, instances, first_run)
                for write, part in zip(writers, parts, strict=True):
                    write(part)
                first_run += runs.height


def _claims(spec: TablesSpec, evidence: Evidence) -> pl.DataFrame:
    claims = spec.definition.claims
    if spec.failures:  # a figure from the runs that happened to finish would mislead
        return judge_claims(claims, evidence._replace(runs=evidence.runs.clear()), "a job failed")
    more = any(entry.protocol == "full" for entry in spec.definition.solvers)
    held_back = more and spec.config.protocol != "full"
    note = "needs protocol=full" if held_back else "the study has no such runs"
    return judge_claims(claims, evidence, note, spec.definition.choices)
