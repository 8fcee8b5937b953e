"""Cappanera and Trubian's layout, in which each problem makes six instances."""

from collections.abc import Iterator

from knaplab.formats.benchmark.layouts import Record
from knaplab.formats.benchmark.matrices import SHAPES, in_rows, instance_starts
from knaplab.formats.benchmark.tokens import Tokens

LAYOUT = "multidemand"


def read_multidemand(tokens: Tokens, stem: str) -> Iterator[Record]:
    """The instances `<stem>-<problem>-<case>`."""
    for number, start in enumerate(instance_starts(tokens, LAYOUT), 1):
        items, budgets = SHAPES[LAYOUT].size(tokens, start)
        spans = SHAPES[LAYOUT].spans(start, items, budgets)
        uses, gives = (
            [tokens.amounts("weight", row) for row in in_rows(spans[block], items)]
            for block in ("weights", "demand weights")
        )
        capacities, demands = tokens.limits(spans["capacities"]), tokens.limits(spans["demands"])
        for case, profits in enumerate(in_rows(spans["six profits"], items)):
            kept = (1, budgets // 2, budgets)[case % 3]
            instance = tokens.stated(
                start,
                tokens.numbers(profits),
                uses + gives[:kept],
                capacities + [None] * kept,
                minimums=[None] * budgets + demands[:kept],
                name=f"{stem}-{number:02}-{case + 1}",
            )
            yield Record(instance, None, LAYOUT)
