"""No fault may leave a wrong or half-written table, or lose finished work."""

import base64
import json
import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from knaplab.analysis.results import load_study
from knaplab.model.errors import InputError
from tests.workflow.project import STUDY, UNPROVED, Project, solver_code

KILLS = int(os.environ.get("KNAPLAB_TEST_KILLS", 3))
FAULTY = {
    "raises": ("raise ValueError('my bug')", "ValueError: my bug"),
    "crashes": ("__import__('ctypes').string_at(0)", "Segmentation fault"),
    "quits": ("__import__('os')._exit(0)", "ended without writing its result"),
    "hangs": ("__import__('time').sleep(1000)", "had not returned"),
    "overfills": ("return problem.profits > 0", "infeasible selection"),
}


def leave_unacknowledged(project, output):
    """Put back the mark that Snakemake keeps on a file until it has seen its job end."""
    name = base64.urlsafe_b64encode(bytes(output.relative_to(project.folder))).decode()
    project.write(f".snakemake/incomplete/{name}", '{"external_jobid": null}')


@pytest.mark.parametrize("kill", range(KILLS))
def test_after_kill_9_the_same_command_gives_the_undisturbed_tables(finished, tmp_path, kill):
    project = Project(tmp_path, {"main": STUDY}, config=UNPROVED)
    # The moment is tied to the run's progress, so that it falls inside the run on any machine.
    jobs_begun, delay = 1 + (5 * kill) % 6, random.Random(kill).uniform(0, 0.2)
    process = project.start()
    while len(list(tmp_path.glob("logs/*/*.log"))) < jobs_begun:
        assert process.poll() is None
        time.sleep(0.01)
    time.sleep(delay)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    project.run()
    assert project.untimed_tables("main") == finished.untimed_tables("main")


@pytest.mark.parametrize("step", ["instances", "solve"])
def test_a_kill_just_after_a_job_wrote_its_file_leaves_no_work_undone(finished, tmp_path, step):
    project = Project(tmp_path, {"main": STUDY}, config=UNPROVED)
    assert "The results are in" not in project.run("--until", step).stdout
    leave_unacknowledged(project, next(tmp_path.glob(f"*/{step}/*.parquet")))
    assert any(job.startswith(step) for job in project.run().ran) == (step == "instances")
    assert project.untimed_tables("main") == finished.untimed_tables("main")


def test_an_unacknowledged_job_of_a_finished_study_holds_up_no_other(project):
    shard = next(project.folder.glob("work/solve/*.parquet"))
    shard.touch()
    leave_unacknowledged(project, shard)
    project.write("config/studies/other.yaml", {"suites": ["small"], "solvers": ["greedy"]})
    assert project.run().ran == ["solve/greedy", "tables/other"]


def test_faulty_solvers_are_named_and_counted_nowhere(project, finished):
    for name, (body, _) in FAULTY.items():
        project.write(f"solvers/{name}.py", solver_code(body))
    project.write("solvers/sound.py", solver_code("return problem.profits < 0"))
    wide = {"solver": "sound", "label": "wide", "budget": {"threads": 3}}
    solvers = [*STUDY["solvers"], *FAULTY, "sound", wide]
    project.write("config/studies/main.yaml", STUDY | {"solvers": solvers})
    outcome = project.attempt("--config", "patience=1", cores=2)

    assert outcome.returncode != 0
    failures = json.loads((project.results / "main/study.json").read_text())["failures"]
    assert "needs 3 cores" in failures.pop()["cause"]
    assert [failure["setting"] for failure in failures] == list(FAULTY)
    for failure, (name, (_, cause)) in zip(failures, FAULTY.items(), strict=True):
        assert cause in failure["cause"]
        assert f"FAILED: {name}, part 1 of 1; log: {failure['log']}" in outcome.stdout
        assert (project.folder / failure["log"]).exists()
    assert set(project.table("main", "runs")["solver"]) == {"ko-tabu", "sound"}
    assert project.table("main", "claims")["verdict"].to_list() == ["not run"]

    project.write("config/studies/main.yaml", STUDY)
    assert project.run().ran == ["tables/main"]
    assert project.untimed_tables("main") == finished.untimed_tables("main")


def test_a_false_proof_stops_the_tables(project, finished):
    liar = "__import__('knaplab.kit').kit.tighten(run, 0); return problem.profits < 0"
    project.write("solvers/liar.py", solver_code(liar))
    project.write("config/studies/main.yaml", STUDY | {"solvers": ["liar"]})
    outcome = project.attempt()
    assert outcome.returncode != 0
    assert "'liar' gave the upper bound 0" in outcome.stdout
    assert "results/main still holds the tables of an earlier run" in outcome.stdout
    assert project.untimed_tables("main") == finished.untimed_tables("main")


@pytest.mark.parametrize("victim", ["solve", "tables"])
def test_a_write_without_space_leaves_the_old_tables(project, finished, victim):
    project.write("config/studies/main.yaml", STUDY | {"seeds": 600, "solvers": ["ko-tabu"]})
    if victim == "tables":
        project.run("--until", "solve")

    outcome = project.attempt(most_bytes=30_000)
    assert outcome.returncode != 0
    assert f"logs/{victim}/" in outcome.stdout.partition("FAILED")[2]
    assert "for want of space" in outcome.stdout.partition("FAILED")[2]
    assert project.untimed_tables("main") == finished.untimed_tables("main")
    assert not list(project.folder.rglob("*.part"))
    project.run()
    assert project.table("main", "runs").height == 1800


def test_a_damaged_numba_cache_is_compiled_again(project, monkeypatch, tmp_path):
    monkeypatch.setenv("KNAPLAB_CACHE", str(tmp_path / "cache"))
    seven = "\n        @kernel\n        def seven(): return 7\n"
    code = solver_code("spend(run, seven()); return run.best") + seven
    project.write("solvers/mine.py", code.replace("import Solver", "import Solver, kernel, spend"))
    project.write("config/studies/main.yaml", STUDY | {"solvers": ["mine"]})
    project.run()
    (compiled,) = (tmp_path / "cache").glob("kernels/*/*")
    damaged = compiled.read_bytes()[:500] + bytes(500) + compiled.read_bytes()[1000:]
    compiled.write_bytes(damaged)
    assert "solve/mine" in project.run("--forcerun", "solve").ran
    assert set(project.table("main", "runs")["iterations"]) == {7}
    assert compiled.read_bytes() != damaged


def test_a_second_run_is_refused_and_ctrl_c_in_the_first_keeps_the_old_tables(project, finished):
    project.write("solvers/patient.py", solver_code("__import__('time').sleep(1000)"))
    solvers = [{"solver": "ko-tabu", "params": {"tenure": 1}}, "patient"]
    project.write("config/studies/main.yaml", STUDY | {"solvers": solvers})
    first = project.start()
    try:
        while not any(log.read_text() for log in project.folder.glob("logs/solve/patient*")):
            assert first.poll() is None
            time.sleep(0.05)
        second = project.attempt()
        assert first.poll() is None
    finally:
        os.killpg(first.pid, signal.SIGINT)
        output, _ = first.communicate()
    assert second.returncode != 0
    assert "another run is using this folder" in second.stdout
    assert "FAILED" not in output
    assert project.untimed_tables("main") == finished.untimed_tables("main")


def test_a_reader_sees_the_old_tables_or_the_new_never_a_mixture(project):
    project.write("config/studies/main.yaml", STUDY | {"seeds": 4})

    def sizes():
        study = load_study(project.results / "main")
        return study.runs.height, study.summary["runs"].sum()

    seen = {sizes()}
    with ThreadPoolExecutor() as pool:
        rewriting = pool.submit(project.run)
        while not rewriting.done():
            try:
                seen.add(sizes())
            except InputError as error:
                assert "being rewritten" in str(error)
            time.sleep(0.01)
    rewriting.result()
    assert seen | {sizes()} == {(18, 18), (24, 24)}
