"""Looking changes no stored work. A real run sets a damaged file aside, and nothing else."""

import re

import polars as pl
import pytest

from knaplab.experiment.storage.journal import FOLDER, recording
from knaplab.formats import parquet

DAMAGE = {
    "truncated": lambda data: data[:-100],
    "empty": lambda data: b"",
    "one bit": lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:],
}


def a_shard(project):
    return min(project.folder.glob("work/solve/*.parquet"))


def stored(project):
    """Every file but Snakemake's own and the planner's caches."""
    caches = ("work/sources.json", "work/digests", "work/solvers", "work/lock")
    return {
        name: (path.stat().st_mtime_ns, path.read_bytes())
        for part in ("work", "data", "results")
        for path in (project.folder / part).rglob("*")
        if path.is_file() and not (name := str(path.relative_to(project.folder))).startswith(caches)
    }


def jobs_in(dry_run):
    counts = re.findall(r"^(\w+) +(\d+)$", dry_run.stdout, re.MULTILINE)
    return {job: int(count) for job, count in counts if job not in ("all", "total")}


def put_back_into_a_journal(shard, runs):
    rows = pl.read_parquet(shard).head(runs).to_dicts()
    shard.unlink()
    with pytest.raises(KeyboardInterrupt), recording(shard) as keep:
        for row in rows:
            keep(row)
        raise KeyboardInterrupt


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_shard_is_set_aside_by_a_real_run_alone(project, finished, damage):
    shard = a_shard(project)
    shard.write_bytes(damaged := DAMAGE[damage](shard.read_bytes()))
    before, dry = stored(project), project.run("--dry-run")
    assert f"{shard.name} is damaged. A real run sets it aside" in dry.stdout
    assert jobs_in(dry) == {"solve": 1, "tables": 1} and "(9 to run)" in dry.stdout
    assert stored(project) == before

    real = project.run()
    (aside,) = project.folder.glob("work/damaged/*")
    assert f"is set aside as work/damaged/{aside.name}" in real.stdout
    assert (aside.read_bytes(), real.ran) == (damaged, ["solve/ko-tabu", "tables/main"])
    assert project.untimed_tables("main") == finished.untimed_tables("main")
    assert not project.plan().redo


@pytest.mark.parametrize("mode", [["--dry-run"], []], ids=["dry", "real"])
@pytest.mark.parametrize("fault", ["newer", "unreadable", "unreadable folder"])
def test_a_shard_that_may_be_sound_stops_the_run_and_is_left(project, monkeypatch, fault, mode):
    shard = a_shard(project)
    bad = shard.parent if fault == "unreadable folder" else shard
    if fault == "newer":
        monkeypatch.setattr(parquet, "FORMAT_VERSION", parquet.FORMAT_VERSION + 1)
        parquet.write_table(shard, pl.read_parquet(shard))
    before, modes = stored(project), bad.stat().st_mode
    bad.chmod(modes if fault == "newer" else 0)
    outcome = project.attempt(*mode)
    bad.chmod(modes)
    cause = "is newer than this knaplab" if fault == "newer" else "cannot be read (Permission"
    assert f"error: {bad.relative_to(project.folder)}: " in outcome.stdout
    assert cause in outcome.stdout and "Traceback" not in outcome.stdout
    assert (outcome.returncode, stored(project)) == (2, before)


@pytest.fixture(scope="module")
def battered(finished, tmp_path_factory):
    """With a damaged shard, store and table, and 4 of a job's 9 runs in its journal."""
    project = finished.copy(tmp_path_factory.mktemp("battered") / "project")
    first, second = project.folder.glob("work/solve/*.parquet")
    put_back_into_a_journal(second, 4)
    (store,) = project.folder.glob("data/instances/*")
    for path in (first, store, project.results / "main/runs.parquet"):
        path.write_bytes(path.read_bytes()[:-100])
    return project


@pytest.mark.parametrize(
    "mode", ["--lint", "--dag", "--summary", "--list-rules", "--executor=dryrun", "-n --forceall"]
)
def test_no_way_of_looking_changes_stored_work(battered, mode):
    before = stored(battered)
    battered.run(*mode.split())
    assert stored(battered) == before


def test_a_dry_run_names_the_jobs_and_runs_of_the_real_one(battered, finished, tmp_path):
    project = battered.copy(tmp_path / "project")
    dry = project.run("--dry-run")
    assert jobs_in(dry) == {"instances": 1, "solve": 2, "tables": 1}
    assert sorted(re.findall(r"(\d+) to run", dry.stdout)) == ["5", "9"]
    real = project.run()
    assert real.ran == ["instances/small", "solve/ko-tabu", "solve/ko-tabu", "tables/main"]
    assert sorted(re.findall(r"(\d+) to run", real.stdout)) == ["5", "9"]
    assert project.untimed_tables("main") == finished.untimed_tables("main")
    assert not list(project.folder.glob(f"work/*/{FOLDER}/*"))


def test_a_shard_that_is_moved_away_is_made_again(project, finished):
    a_shard(project).unlink()
    assert jobs_in(project.run("--dry-run")) == {"solve": 1, "tables": 1}
    assert project.run().ran == ["solve/ko-tabu", "tables/main"]
    assert project.untimed_tables("main") == finished.untimed_tables("main")


def test_forced_tables_are_not_built_on_damaged_bounds(project, finished):
    (bounds,) = project.folder.glob("work/references/*")
    bounds.write_bytes(DAMAGE["one bit"](bounds.read_bytes()))
    assert f"{bounds.name} is damaged; run again" in project.attempt("--forcerun", "tables").stdout
    assert project.run().ran == ["references/small", "tables/main"]
    assert project.untimed_tables("main") == finished.untimed_tables("main")


def test_a_cut_off_table_is_made_again_from_the_shards(project, finished):
    table = project.results / "main/runs.parquet"
    table.write_bytes(table.read_bytes()[:-100])
    assert jobs_in(project.run("--dry-run")) == {"tables": 1}
    assert project.run().ran == ["tables/main"]
    assert project.untimed_tables("main") == finished.untimed_tables("main")
