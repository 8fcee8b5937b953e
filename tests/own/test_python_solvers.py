import json
import random
import subprocess
import sys

import numpy as np
import pytest

import knaplab
from knaplab import InputError, Instance
from knaplab.solving.registry import solver_files
from tests.own.support import SMALL, SMALL_FILE, command, eventually, has_ended

DRAWS = """
    import numba
    made_at_import, classic = np.random.default_rng(), random.Random(1)
    in_numba = numba.njit(lambda: (np.random.randint(2**30), random.randrange(2**30)))

    def search(problem, params, run):
        draws = [
            random.randrange(2**30), np.random.randint(2**30), *in_numba(),
            np.random.default_rng().integers(2**30), np.random.default_rng().integers(2**30),
            made_at_import.integers(2**30), classic.randrange(2**30),
        ]
        return Answer(run.best, {str(kind): draw for kind, draw in enumerate(draws)})

    SOLVER = Solver(search)
"""


def test_the_seed_decides_every_generator_and_the_callers_go_on_undisturbed(write):
    write("solvers/mine.py", DRAWS)
    knaplab.solve(SMALL, "mine")  # compiling draws names
    before = random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002
    first, other, again = (
        list(knaplab.solve(SMALL, "mine", seed=seed).counters.values()) for seed in (1, 2**40, 1)
    )
    assert first == again
    assert len({*first, *other}) == 16
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before  # noqa: NPY002
    assert np.random.default_rng().random() != np.random.default_rng().random()


def test_what_is_drawn_at_import_is_the_same_each_time(write):
    text = """
        KEYS = random.randrange(2**30), np.random.randint(2**30), np.random.default_rng().random()
        SOLVER = Solver(lambda _, __, run: Answer(run.best, {"keys": hash(KEYS) % 2**30}))
    """
    write("solvers/one.py", text)
    write("solvers/two.py", text)
    first = knaplab.solve(SMALL, "one")
    random.random()
    assert knaplab.solve(SMALL, "two").counters == first.counters


def test_improve_takes_whatever_search_may_return(write):
    write(
        "solvers/mine.py",
        """
        import pandas, polars
        KINDS = [
            list, tuple, np.float16, pandas.Series, polars.Series, Answer,
            lambda x: np.array(x, object), lambda x: [bool(v) for v in x],
            lambda x: np.repeat(x, 2)[::2], lambda x: [True, *map(float, x[1:])],
        ]
        def search(problem, params, run):
            for count, kind in enumerate(KINDS, 1):
                assert improve(run, kind([1] * count + [0] * (11 - count)))
            return run.best
        SOLVER = Solver(search)
        """,
    )
    result = knaplab.solve(Instance([1] * 11, [[1] * 11], [10]), "mine")
    assert [step.value for step in result.trace] == list(range(1, 11))


@pytest.mark.parametrize("selection", ["[0, 2]", "[0, 2, 1]", "{0, 1}", "None", "[[1], 0, 0]"])
def test_what_is_no_selection_is_refused_in_one_line(write, selection):
    write("solvers/mine.py", f"SOLVER = Solver(lambda _, __, run: improve(run, {selection}))")
    with pytest.raises(ValueError, match=r"^a selection must be 3 values, true or false"):
        knaplab.solve(SMALL, "mine")


LATE = """
    def search(problem, params, run):
        run.started[0] += 1000  # however slow this machine is, these lines are in time
        {early}
        run.started[0] -= 1002
        {late}
    SOLVER = Solver(search, forms=("plain", "ruled"))
"""


@pytest.mark.parametrize(
    ("early", "late", "value", "bound"),
    [
        ("improve(run, [1, 0, 0])", "return [1, 1, 0]", 4, None),
        ("improve(run, [0, 1, 0])", "improve(run, [1, 1, 0]); return run.best", 5, None),
        ("improve(run, [1, 1, 0]); tighten(run, 11)", "tighten(run, 9); return run.best", 9, 11),
        ("pass", "return Answer([1, 1, 0])", 0, None),
        ("improve(run, [1, 0, 0])", "run.best[1] = True; return run.best", 0, None),
    ],
)
def test_a_late_run_also_says_what_it_had_in_time(write, early, late, value, bound):
    write("solvers/mine.py", LATE.format(early=early, late=late))
    result = knaplab.solve(SMALL, "mine", time_limit=0.05)
    timely = result.in_time
    assert result.value == 9
    assert (timely.status, timely.value, timely.bound) == ("feasible", value, bound)
    assert timely.trace[-1].value == value == timely.counts @ [4, 5, 7]
    assert knaplab.solve(SMALL, "mine", time_limit=100).in_time is None


def test_with_rules_a_late_run_had_nothing_in_time(write):
    write("solvers/mine.py", LATE.format(early="pass", late="return [1, 1, 0]"))
    result = knaplab.solve(Instance([4, 5, 7], [[1, 2, 3]], [3], minimums=[2]), "mine", 0.05)
    assert (result.value, result.in_time.status, result.in_time.value) == (9, "unknown", None)


@pytest.mark.parametrize("file", ["GA_v1.2.py", "GA_v1.2/__init__.py", "2-opt é.py"])
def test_any_file_name_works(write, file):
    write(f"solvers/{file}", "SOLVER = Solver(lambda *_: [1, 1, 0])")
    name = file.removesuffix(".py").removesuffix("/__init__").replace("_", "-")
    assert name in solver_files()
    assert knaplab.solve(SMALL, name).value == 9


def test_two_files_cannot_be_one_solver(write):
    for file in ("a_b", "a-b"):
        write(f"solvers/{file}.py", "SOLVER = Solver(print)")
    with pytest.raises(InputError, match="are both the solver 'a-b'"):
        solver_files()


def test_a_declared_file_must_exist(write):
    write("solvers/mine.py", "SOLVER = Solver(print, files=['../gone.txt'])")
    with pytest.raises(InputError, match=r"mine\.py: 'files' names '\.\./gone\.txt', but there is"):
        knaplab.solve(SMALL, "mine")


def test_prints_go_to_standard_error_and_a_spawned_pool_works(write):
    write("small.txt", SMALL_FILE)
    write("lib/helper.py", "TAKEN = 2")
    write(
        "solvers/GA_v1.2.py",
        """
        import ctypes, multiprocessing
        from lib.helper import TAKEN
        print("from the import")

        def take(item):
            return item < TAKEN

        def search(problem, params, run):
            print("from Python")
            ctypes.CDLL(None).printf(b"from C, never flushed")
            os.system("echo from a child")
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                return pool.map_async(take, range(3)).get(100)

        SOLVER = Solver(search)
        """,
    )
    done = command("solve", "small.txt", "--solver", "GA-v1.2", "--json", "--iterations", "1")
    assert json.loads(done.stdout)["value"] == 9, done.stderr
    assert all(f"from {who}" in done.stderr for who in ("the import", "Python", "C", "a child"))


def test_whatever_a_solver_starts_ends_with_a_killed_command(write, tmp_path):
    write("small.txt", SMALL_FILE)
    write(
        "solvers/mine.py",
        """
        def search(problem, params, run):
            if not (fork := os.fork()):
                time.sleep(300)
            plain = subprocess.Popen(["sleep", "300"])
            apart = subprocess.Popen(
                ["/bin/sh", "-c", "trap '' TERM; exec /bin/sleep 300"],
                env={} if sys.platform == "linux" else None, start_new_session=True,
            )
            open("started", "w").write(f"{plain.pid} {apart.pid} {fork}")
            os.rename("started", "pids")
            plain.wait()
        SOLVER = Solver(search)
        """,
    )
    words = [sys.executable, "-m", "knaplab", "solve", "small.txt", "--solver", "mine"]
    with subprocess.Popen(["sleep", "300"]) as bystander, subprocess.Popen(words) as solving:
        try:
            assert eventually((tmp_path / "pids").exists)
            solving.kill()
            pids = (tmp_path / "pids").read_text().split()[: 3 if sys.platform == "linux" else 2]
            assert eventually(lambda: all(map(has_ended, pids)))
            assert bystander.poll() is None
        finally:
            bystander.kill()
            solving.kill()


def test_a_kernel_is_compiled_again_when_a_helper_or_a_declared_file_changes(write):
    write("small.txt", SMALL_FILE)
    write(
        "solvers/mine.py",
        """
        sys.path.insert(0, os.path.abspath("elsewhere"))
        import helper
        EXTRA = int(open("solvers/extra.txt").read())
        item = kernel(lambda: helper.ITEM + EXTRA)
        SOLVER = Solver(lambda *_: np.arange(3) == item(), files=["extra.txt"])
        """,
    )
    for item, extra, value in [("0", "0", 4), ("1 ", "0", 5), ("1 ", "1", 7)]:
        write("elsewhere/helper.py", f"ITEM = {item}")
        write("solvers/extra.txt", extra)
        done = command("solve", "small.txt", "--solver", "mine", "--json")
        assert json.loads(done.stdout)["value"] == value, done.stderr
