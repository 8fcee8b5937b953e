"""A checkpoint's file: signals, a full disk, and files that must be refused."""

import errno
import hashlib
import json
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import knaplab
from knaplab import InputError, Instance
from knaplab.kit import improve
from knaplab.model.budget import Budget
from knaplab.proofs import operations as proofs
from knaplab.proofs.checkpoints import autosave
from knaplab.solvers.exact.prover import Prover
from tests.support import random_instance

ROOT = Path(__file__).resolve().parents[2]
INSTANCE = random_instance(0, 40, 8)
# It saves after every turn, and is slowed down so that a signal finds it at work.
SLOW_PROOF = """
import sys, time, knaplab
from knaplab.solvers.exact import one_pass, prover
from knaplab.solvers.portfolio import schedule
from knaplab.proofs.checkpoints import autosave
from tests.support import random_instance
one_pass.FIRST_ROUND = one_pass.LONGEST_ROUND = 500
schedule.SHORTEST_TURN = schedule.LONGEST_TURN = 1e-6
schedule.HEAD_START = 1e9
if sys.argv[2] == "SIGKILL":
    autosave.SHORTEST_INTERVAL = autosave.LONGEST_INTERVAL = autosave.PAUSES_PER_SAVE = 0
else:
    autosave.SHORTEST_INTERVAL = 1e9
advance = prover.Prover.advance
def slowly(self, *limits):
    advance(self, *limits)
    if self.counters["nodes"] > 3:
        print(flush=True)
        time.sleep(0.03)
prover.Prover.advance = slowly
knaplab.solve(random_instance(0, 18, 9), "exact", None, checkpoint=sys.argv[1])
"""


@pytest.fixture
def begun(tmp_path):
    path = tmp_path / "a.proof"
    assert knaplab.solve(INSTANCE, "exact", None, 700, checkpoint=path).status == "feasible"
    return path


def test_signals_lose_nothing_that_was_saved(tmp_path):
    instance, path, rng = random_instance(0, 18, 9), tmp_path / "a.proof", np.random.default_rng(0)
    profits, weights, capacities = instance.scaled[:3]
    subsets = np.arange(2**18)[:, None] >> np.arange(18) & 1
    optimum = (subsets @ profits)[(subsets @ weights.T <= capacities).all(axis=1)].max()
    history = [proofs.advance(instance, path, Budget(None, 1))]
    for kind in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
        command = [sys.executable, "-c", SLOW_PROOF, path, kind.name]
        with subprocess.Popen(
            command,
            cwd=ROOT,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # if run with `&`
        ) as child:
            for _ in range(rng.integers(2, 5)):
                child.stdout.readline()
            with pytest.raises(InputError, match="another run"):
                proofs.advance(instance, path, Budget())
            time.sleep(rng.uniform(0, 0.04))
            child.send_signal(kind)
            assert child.wait() == -kind
        history.append(now := proofs.standing(instance, path))
        assert now.nodes > history[-2].nodes
        assert history[-2].value <= now.value <= optimum <= now.bound <= history[-2].bound
    result = knaplab.solve(instance, "exact", None, threads=2, checkpoint=path)
    assert (result.status, result.value) == ("optimal", optimum)
    assert list(tmp_path.iterdir()) == [path]


def test_a_write_that_runs_out_of_room_keeps_the_old_file(begun):
    before, usual = begun.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    optimum = knaplab.solve(INSTANCE, "exact", None).value
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, usual[1]))
    try:
        with pytest.warns(autosave.NotSavedWarning, match="a.proof: cannot be written"):
            result = knaplab.solve(INSTANCE, "exact", None, checkpoint=begun)
        with pytest.warns(autosave.NotSavedWarning), pytest.raises(InputError, match="be written"):
            proofs.advance(INSTANCE, begun, Budget())
        with pytest.raises(InputError, match="cannot be written"):
            knaplab.solve(INSTANCE, "exact", None, checkpoint=begun.with_name("new"))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert (result.status, result.value) == ("optimal", optimum)
    assert begun.read_bytes() == before and list(begun.parent.iterdir()) == [begun]
    assert knaplab.solve(INSTANCE, "exact", None, checkpoint=begun).value == optimum


def test_saving_goes_on_once_the_disk_has_room_again(begun, monkeypatch):
    write, attempts = Path.write_bytes, []

    def full_at_first(*arguments):
        attempts.append(arguments)
        if len(attempts) == 1:
            raise OSError(errno.ENOSPC, "No space left on device")
        write(*arguments)

    monkeypatch.setattr(Path, "write_bytes", full_at_first)
    monkeypatch.setattr(autosave, "SHORTEST_INTERVAL", 0)
    with pytest.warns(autosave.NotSavedWarning, match="No space left"):
        assert proofs.advance(INSTANCE, begun, Budget()).proved
    assert proofs.standing(INSTANCE, begun).proved


def test_a_search_that_has_believed_an_infeasible_selection_saves_nothing(begun, monkeypatch):
    before = begun.read_bytes()

    def faulty(method):
        def call(prover, *limits, **more):
            outcome = method(prover, *limits, **more)
            improve(prover.view.run, np.ones(INSTANCE.items, np.bool_))
            return outcome

        return call

    monkeypatch.setattr(Prover, "last_pass", faulty(Prover.last_pass))
    with pytest.raises(knaplab.SolverError, match="infeasible selection"):
        proofs.split(INSTANCE, begun, [begun.with_name("part")])
    monkeypatch.setattr(Prover, "advance", faulty(Prover.advance))
    with pytest.raises(knaplab.SolverError, match="infeasible selection"):
        proofs.advance(INSTANCE, begun, Budget())
    assert begun.read_bytes() == before and list(begun.parent.iterdir()) == [begun]


def edited(data, **changes):
    body = json.dumps(json.loads(data.partition(b"\n")[2]) | changes).encode()
    return b"knaplab checkpoint 1 %s\n%s" % (hashlib.sha256(body).hexdigest().encode(), body)


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda data: b"", "not a checkpoint"),
        (lambda data: b"item,profit\na,1\n", "not a checkpoint"),
        (lambda data: data[:-20], "damaged"),
        (lambda data: data + b"\0" * 9, "damaged"),
        (lambda data: data.replace(b'"bound":1', b'"bound":2'), "damaged"),
        (lambda data: data.replace(b"checkpoint 1", b"checkpoint 2"), "format 2.*upgrade"),
        (lambda data: edited(data, selected="1" * 40), "does not fit"),
        (lambda data: edited(data, bound=1), "bound is below"),
        (lambda data: edited(data, ladder=None), "damaged"),
        (lambda data: edited(data, problem="0"), "presolves the instance otherwise"),
    ],
)
def test_a_bad_file_is_refused_and_left_as_it_is(begun, damage, complaint):
    bad = begun.with_name("bad")
    bad.write_bytes(data := damage(begun.read_bytes()))
    proofs.split(INSTANCE, begun, parts := [begun.with_name("part")])
    for use in (
        lambda: knaplab.solve(INSTANCE, "exact", checkpoint=bad),
        lambda: knaplab.forecast(INSTANCE, checkpoint=bad),
        lambda: proofs.split(INSTANCE, bad, parts),
        lambda: proofs.split(INSTANCE, begun, [bad]),
        lambda: proofs.merge(INSTANCE, parts, bad),
    ):
        with pytest.raises(InputError, match=f"bad: .*{complaint}"):
            use()
        assert bad.read_bytes() == data


def test_no_flipped_bit_goes_unnoticed(begun):
    data, rng = begun.read_bytes(), np.random.default_rng(0)
    for place in (*range(90), *rng.integers(len(data), size=60)):
        damaged = bytearray(data)
        damaged[place] ^= 1 << int(rng.integers(8))
        begun.write_bytes(damaged)
        with pytest.raises(InputError):
            proofs.standing(INSTANCE, begun)


def test_other_limits_or_rules_are_another_instance(begun):
    profits, weights, capacities = INSTANCE.scaled[:3]
    before = begun.read_bytes()
    for other in (
        Instance(profits, weights, capacities + 1),
        Instance(profits, weights, capacities, conflicts=[(0, 1)]),
        Instance(profits, weights, capacities, minimize=True),
        Instance([1], [[1]], [1]),
    ):
        with pytest.raises(InputError, match="another instance"):
            knaplab.solve(other, "exact", checkpoint=begun)
    assert begun.read_bytes() == before


def test_a_finished_proof_answers_at_once(begun):
    first = knaplab.solve(INSTANCE, "exact", None, checkpoint=str(begun))
    data = begun.read_bytes()
    again = knaplab.solve(INSTANCE, "exact", None, 1, checkpoint=begun)
    assert (again.status, again.value, again.counters["nodes"]) == ("optimal", first.value, 0)
    assert begun.read_bytes() == data
