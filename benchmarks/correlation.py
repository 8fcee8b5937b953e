"""Do the findings of the correlation study hold on a second draw of its instances?

snakemake --cores 2 --config studies=correlation,correlation-again
python -m benchmarks.correlation [RESULTS]
"""

import argparse
from collections import Counter
from pathlib import Path

from knaplab.analysis import correlation_findings as findings
from knaplab.analysis.by_correlation import crossed
from knaplab.analysis.comparison import compare
from knaplab.analysis.results import load_study


def shown(comparison, instances):
    """Each (winner, loser, class) that a draw shows."""
    found = set()
    for first, second, first_ahead, second_ahead in findings.orders(comparison, instances):
        found |= {(first, second, label) for label in first_ahead}
        found |= {(second, first, label) for label in second_ahead}
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="?", default="results", type=Path)
    results, draws = parser.parse_args().results, []
    for name in ("correlation", "correlation-again"):
        comparison = compare(load_study(results / name))
        instances = crossed(comparison.instances)
        print(name, *findings.correlation_findings(comparison, instances), sep="\n  ")
        draws.append(shown(comparison, instances))
    first, second = draws

    def fate(winner, loser, label):
        if (loser, winner, label) in second:
            return "contradicted"
        return "shown again" if (winner, loser, label) in second else "undecided"

    print("Orders of two solvers in a class:", dict(Counter(fate(*order) for order in first)))
    beats = {order[:2] for order in first}
    for order in sorted(first):
        if (order[1], order[0]) in beats:
            print("Part of a reversal: {} beats {} on {}:".format(*order), fate(*order))


if __name__ == "__main__":
    main()
