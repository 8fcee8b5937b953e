"""v1/project is what the first release's `knaplab init` wrote, with the work of one run of it."""

import shutil
import subprocess
import sys
from pathlib import Path

from knaplab.analysis.results import load_study

PROJECT = Path(__file__).with_name("v1") / "project"


def test_it_runs_unchanged_and_its_results_open_before_and_after(tmp_path):
    folder = shutil.copytree(PROJECT, tmp_path / "project")
    before = load_study(folder / "results/example")
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--config", "reports=false"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    after = load_study(folder / "results/example")
    assert after.build != before.build
    runs = ("setting", "instance", "seed")
    assert after.runs.select(runs).equals(before.runs.select(runs))
    greedy = [study.runs.filter(solver="greedy")["selected"] for study in (before, after)]
    assert greedy[0].equals(greedy[1])
    facts = ("instance", "digest", "reference", "minimize")
    assert after.instances.select(facts).equals(before.instances.select(facts))
