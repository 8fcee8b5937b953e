"""Deane and Agarwal's solvers at 10 × 250, against their NumPy twins.

With --quality, also cb-ga at a million evaluations on the 270 instances of Chu and Beasley.
"""

import argparse
from functools import partial
from statistics import mean

from benchmarks.common import hardware, load_suite, print_table
from benchmarks.twins import compare, rate
from knaplab import solve
from knaplab.kernels.run import new_run, spent
from knaplab.model.reduction import reduce
from knaplab.solving.admission import prepare
from tests.support import random_instance
from tests.twins import neurogenetic as twin

TARGET_RATE = 500_000
TARGET_GAP = 0.562
PROBLEM = reduce(random_instance(0, items=250, constraints=10)).problem


def compiled(name, evaluations, **params):
    """A whole search with its set-up and relaxation, as for a twin, without the final audit."""
    solver, settings = prepare(name, params)

    def work():
        run = new_run(PROBLEM, iterations=evaluations)
        solver.search(PROBLEM, settings, run)
        return int(spent(run))

    return work


def slow(evaluations, search, *arguments, **params):
    def work():
        search(PROBLEM, *arguments, **params)
        return evaluations

    return work


def cases():
    for name in ("kmw", "kmw-m", "st", "st-m"):
        yield name, compiled(name, 1), slow(1, twin.single_pass, name)
    for base in ("kmw-m", "st-m"):
        by_twin = slow(100, twin.neural, 100, seed=0, base=base)
        yield f"neural, {base}", compiled("neural", 100, base=base), by_twin
    genetic = partial(slow, 1000, twin.genetic, 1000, seed=0)
    for ga in ("cb-ga", "ad-ga"):
        yield ga, compiled(ga, 1000), genetic(ga=ga)
        yield f"neurogenetic, {ga}", compiled("neurogenetic", 1000, ga=ga), genetic(ga=ga, boosts=5)


def evaluation_rates():
    for ga in ("cb-ga", "ad-ga"):
        yield ga, rate(compiled(ga, 10**6)), f"{TARGET_RATE:,}"
        yield (
            f"neurogenetic, {ga}",
            rate(compiled("neurogenetic", 10**6, ga=ga)),
            f"{TARGET_RATE:,}",
        )


def lp_gap(instance):
    bound = twin.relaxation(reduce(instance).problem)[2]
    return 100 * (1 - solve(instance, "cb-ga", time_limit=None).value / bound)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quality", action="store_true")
    quality = parser.parse_args().quality
    print(hardware(), end="\n\n")
    compare(cases(), unit="evaluations")
    print()
    print_table(["a run of a million", "unique evaluations a second", "target"], evaluation_rates())
    if quality:
        gap = mean(lp_gap(entry.instance) for entry in load_suite("chu-beasley"))
        print()
        print_table(["solver", "% below the LP bound", "target"], [("cb-ga", gap, TARGET_GAP)])


if __name__ == "__main__":
    main()
