"""The SLURM profile and plugin, on stand-ins for SLURM's commands that run each job at once."""

import os
import re

import pytest

from tests.workflow.project import UNPROVED, Project
from tests.workflow.test_proofs import HARD, assert_all_proved, study

pytest.importorskip("snakemake_executor_plugin_slurm")

COMMANDS = {
    "sbatch": """
        echo "${*%%--wrap*}" >> submitted
        job=$$
        for word in "$@"; do [[ $word == --wrap=* ]] && command=${word#--wrap=}; done
        if SLURM_JOB_ID=$job bash -c "$command" >> cluster.log 2>&1
        then echo "$job|COMPLETED"; else echo "$job|FAILED"; fi >> ended
        echo "$job"
    """,
    "srun": 'while [[ $1 == -* ]]; do shift; done; exec "$@"',
    "squeue": "cat ended",
    "sinfo": "echo 'main*'",
    "scontrol": "echo 'MinJobAge = 86400 sec'",
    "sacct": "exit 1",
}
OPTIONS = [
    "--profile=profiles/slurm",
    "--slurm-status-command=squeue",
    "--slurm-no-account",
    "--slurm-init-seconds-before-status-checks=1",
    "--seconds-between-status-checks=1",
]


def stand_in_for_slurm(project, monkeypatch):
    for name, script in COMMANDS.items():
        project.write(f"bin/{name}", f"#!/bin/bash\n{script}\n")
        (project.folder / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(project.folder / "bin"), prepend=os.pathsep)


def test_short_jobs_take_turns_on_one_cpu_and_wide_ones_go_alone(tmp_path, monkeypatch):
    wide = {"solver": "greedy", "label": "wide", "budget": {"threads": 2}}
    short = {"solver": "ko-tabu", "params": {"tenure": [1, 2]}, "budget": {"iterations": 9}}
    main = {"suites": ["small"], "solvers": [short, wide]}
    project = Project(tmp_path, {"main": main}, config=UNPROVED)
    project.run("--until", "instances")
    stand_in_for_slurm(project, monkeypatch)
    outcome = project.attempt(*OPTIONS, "--until", "solve", cores=64)
    assert outcome.returncode == 0, outcome.stdout + (tmp_path / "cluster.log").read_text()
    asked = [
        (re.search(r"--cpus-per-task=(\d+)", line)[1], re.search(r"--mem (\d+)", line)[1])
        for line in (tmp_path / "submitted").read_text().splitlines()
    ]
    assert sorted(asked) == [("1", "1500"), ("2", "1500")]
    assert len(list(tmp_path.glob("work/solve/*.parquet"))) == 3


def test_a_proof_runs_in_rounds_of_submitted_jobs(tmp_path, monkeypatch):
    project = Project(tmp_path, study(HARD, parts=2), HARD)
    project.run("--until", "forecast")
    stand_in_for_slurm(project, monkeypatch)
    outcome = project.attempt(*OPTIONS, cores=64)
    assert outcome.returncode == 0, outcome.stdout + (tmp_path / "cluster.log").read_text()
    assert (tmp_path / "submitted").read_text().count("rule_advance") >= 2
    assert_all_proved(project)
