"""The workflow at scale: python -m benchmarks.workflow gather|grow|idle|lines|share.

gather  time and memory of gathering 100,000 and 1,000,000 runs into tables
grow    a study of 100,000 short runs from nothing, and then with 1 % more seeds
idle    how long it takes to find that there is nothing to do, beside another checkout if given
lines   how much `make run` prints into a pipe
share   run the default workflow from nothing, and report the cores' time spent solving
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.common import ROOT, hardware, print_table
from knaplab.experiment.storage.shard import write_shard
from knaplab.formats.parquet import read_table
from tests.workflow.project import Project

INSTANCES, SEEDS = 100, 50
SNAKEMAKE = [sys.executable, "-m", "snakemake"]


def measure(command: list[str], folder: Path, **environment: str) -> tuple[float, float]:
    """Seconds, and the peak memory in GB of the largest process."""
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        child = subprocess.Popen(
            command, cwd=folder, stdout=log, stderr=log, env=os.environ | environment
        )
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            log.seek(0)
            raise SystemExit(log.read()[-3000:])
    return time.perf_counter() - started, usage.ru_maxrss / 1e6


def gather(_: argparse.Namespace) -> None:
    """One real shard of 5,000 runs is copied under further seeds; the gathering is the real job."""
    params = {"items": 100, "constraints": 5}
    suites = {"many": {"generator": "chu-beasley", "params": params, "count": INSTANCES}}
    claim = {"claim": "gap", "source": "none", "published": 1, "measure": "gap_percent"}
    study = {
        "suites": ["many"],
        "seeds": SEEDS,
        "budget": {"iterations": 50},
        "solvers": [{"solver": "ko-tabu", "seconds_per_run": 0.001}],
        "claims": [claim, claim | {"at_iterations": 10}],
    }
    config = {"references": {"budget": {"seconds": 0.02}}}
    with tempfile.TemporaryDirectory() as folder:
        project = Project(folder, {"many": study}, suites, config)
        project.run()
        (spec_file,) = project.folder.glob("work/specs/tables/*.json")
        job = json.loads(spec_file.read_text())
        setting = job["spec"]["settings"][0]
        shard = read_table(project.folder / setting["shards"][0])
        rows = []
        for runs in (10**5, 10**6):
            setting |= {"seeds": runs // INSTANCES, "shards": []}
            for first in range(0, runs, shard.height):  # instance after instance, as jobs are
                instance, seed = divmod(np.arange(first, first + shard.height), setting["seeds"])
                copy = shard[instance * SEEDS + seed % SEEDS].with_columns(seed=seed)
                setting["shards"].append(f"work/solve/copy-{first}.parquet")
                write_shard(project.folder / setting["shards"][-1], copy)
            spec_file.write_text(json.dumps(job))
            step = [sys.executable, "-m", "knaplab.experiment.steps", str(spec_file)]
            rows.append((f"{runs:,}", *measure(step, project.folder)))
            assert project.table("many", "summary")["runs"].sum() == runs
    print_table(("runs", "seconds", "peak GB (target: under 2)"), rows)
    print(f"\nTen times the runs take {rows[1][1] / rows[0][1]:.1f} times as long (target: 12).")


def grow(options: argparse.Namespace) -> None:
    params = {"items": 50, "constraints": 5}
    suites = {"many": {"generator": "chu-beasley", "params": params, "count": options.instances}}
    entry = {"solver": "ko-tabu", "seconds_per_run": 0.003}
    study = {"suites": ["many"], "budget": {"iterations": options.iterations}, "solvers": [entry]}
    command, rows = [*SNAKEMAKE, "--cores", str(options.cores)], []
    with tempfile.TemporaryDirectory() as folder:
        project = Project(folder, {}, suites, {"references": {"solver": "greedy"}})
        for seeds in (1000, 1010):
            project.write("config/studies/many.yaml", study | {"seeds": seeds})
            seconds, _ = measure(command, project.folder)
            runs = project.table("many", "runs")
            files = sum(path.is_file() for path in project.folder.glob("work/solve/**/*"))
            rows.append((f"{runs.height:,}", 1000 * runs["seconds"].mean(), seconds, files))
    print_table(("runs", "ms a run", "seconds, without a report", "files in the store"), rows)
    print(f"\nOne per cent more: {rows[1][2] / rows[0][2]:.3f} of the first time (target: 0.1).")


def idle(options: argparse.Namespace) -> None:
    """Both checkouts run, in turns, the project that the older one's `knaplab init` writes."""
    command = [*SNAKEMAKE, "--cores", str(options.cores)]
    sources = [str(path.resolve() / "src") for path in filter(None, (ROOT, options.beside))]
    with tempfile.TemporaryDirectory() as parent:
        folders = {source: Path(parent, str(number)) for number, source in enumerate(sources)}
        for source, folder in folders.items():
            init = [sys.executable, "-m", "knaplab", "init", str(folder)]
            measure(init, ROOT, PYTHONPATH=sources[-1])
            measure(command, folder, PYTHONPATH=source)
        rounds = [
            [measure(command, folders[s], PYTHONPATH=s)[0] for s in sources] for _ in range(5)
        ]
    rows = list(zip(sources, np.median(rounds, axis=0).tolist(), strict=True))
    dry_run = subprocess.run([*command, "--dry-run"], cwd=ROOT, capture_output=True, text=True)
    if "Nothing to be done" in dry_run.stdout + dry_run.stderr:
        seconds = np.median([measure(command, ROOT)[0] for _ in range(5)])
        rows.append(("all studies of this checkout", float(seconds)))
    print_table(("nothing to do", "seconds, median of 5"), rows)


def lines(_: argparse.Namespace) -> None:
    """This replaces the checkout's work. Compiled code and downloads are kept."""
    subprocess.run(["make", "install"], cwd=ROOT, check=True)
    shutil.rmtree(ROOT / "work", ignore_errors=True)
    started = time.perf_counter()
    printed = subprocess.check_output(["make", "run"], cwd=ROOT, stderr=subprocess.STDOUT)
    row = (len(printed.splitlines()), time.perf_counter() - started)
    print_table(("lines (target: at most 120)", "seconds"), [row])


def share(options: argparse.Namespace) -> None:
    """This replaces the checkout's results. Compiled code and downloads are kept."""
    for made in ("work", "data/instances"):
        shutil.rmtree(ROOT / made, ignore_errors=True)
    config = ["--config", f"protocol={options.protocol}"]
    config += [f"studies={options.studies}"] if options.studies else []
    seconds, _ = measure([*SNAKEMAKE, "--cores", str(options.cores), *config], ROOT)
    shards = [*ROOT.glob("work/solve/*.parquet"), *ROOT.glob("work/prove/*.parquet")]
    busy = (pl.col("seconds") * pl.col("threads")).sum()
    solving = sum(pl.scan_parquet(shard).select(busy).collect().item() for shard in shards)
    print_table(
        ("measure", "figure", "target"),
        [
            ("minutes", seconds / 60, "30 at default scale"),
            ("jobs", len(list(ROOT.glob("work/specs/*/*"))), None),
            ("share of the cores' time solving, %", 100 * solving / seconds / options.cores, 90),
        ],
    )


if __name__ == "__main__":
    measures = {function.__name__: function for function in (gather, grow, idle, lines, share)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--studies", help="for share: by default, all")
    parser.add_argument("--beside", type=Path, help="for idle: another checkout")
    parser.add_argument("--instances", type=int, default=INSTANCES, help="for grow")
    parser.add_argument("--iterations", type=int, default=2000, help="for grow: of each run")
    parser.add_argument("--protocol", choices=("default", "full"), default="default")
    arguments = parser.parse_args()
    print(hardware(), end="\n\n")
    measures[arguments.measure](arguments)
