"""What `exact` expects of the rest of its last pass."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from knaplab.kernels.record import new_run
from knaplab.kit import improve
from knaplab.model.reduction import reduce
from knaplab.solvers.exact.outlook import Outlook
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.exact.sampling import count_nodes
from knaplab.suites.generators.registry import generate


def outcome(steps):
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value


def test_most_samples_of_a_deep_tree_are_near_its_size():
    instance = generate("chu-beasley", 0, items=150, constraints=10, tightness=0.75)
    problem = reduce(instance).problem
    first, run = new_run(problem), new_run(problem)
    Prover(problem, first).advance()
    improve(run, first.best)
    prover = Prover(problem, run)
    last, rng, counters = prover.last_pass(), np.random.default_rng(0), Counter()
    samples = [outcome(count_nodes(last, prover.view, rng)) for _ in range(5)]
    with ThreadPoolExecutor(1) as pool:
        outcome(last.steps(prover.view, pool, counters))
    assert counters["nodes"] > 100_000
    assert np.median(samples) == pytest.approx(counters["nodes"], rel=0.35)


def test_a_forecast_that_is_overrun_grows_until_the_next_sample():
    outlook = Outlook(work=1e6, nodes=1e6)
    outlook.note_sample(1000, 0, best=1)
    for _ in range(60):
        outlook.note_progress(10)
    assert outlook.likely_left > 300
    for _ in range(940):
        outlook.note_progress(10)
    assert outlook.likely_left == 2500
    outlook.note_sample(100, 0, best=1)
    assert outlook.likely_left == pytest.approx(100, rel=0.05)
