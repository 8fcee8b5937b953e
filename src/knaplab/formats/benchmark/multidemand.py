"""Cappanera and Trubian's layout, in which each problem makes six instances."""

from decimal import Decimal

from knaplab.formats.benchmark.layouts import Record
from knaplab.formats.benchmark.tokens import Tokens
from knaplab.model.errors import InputError
from knaplab.model.numbers import Decimals

CASES = 6


def read_multidemand(tokens: Tokens, stem: str) -> list[Record]:
    """The instances `<stem>-<problem>-<case>`."""
    records = []
    for number, start in enumerate(problem_starts(tokens), 1):
        for case, record in enumerate(_cases(tokens, start), 1):
            record.instance.name = f"{stem}-{number:02}-{case}"
            records.append(record)
    return records


def demands_of_case(case: int, budgets: int) -> int:
    """How many of a problem's demands the case, counted from 1, keeps."""
    return (1, budgets // 2, budgets)[(case - 1) % 3]


def problem_starts(tokens: Tokens) -> list[int]:
    """Where each problem begins, once all the counts are seen to hold."""
    count = tokens.count(0, "number of problems")
    headed = tokens.widths[:2].tolist() == [1, 2] and not tokens.evenly_wrapped()
    starts, end = [], 1
    for number in range(1, count + 1):
        if (start := end) == len(tokens):
            raise InputError(f"{tokens.place(end)}: expected {count} problems, found {number - 1}")
        items, budgets = _size(tokens, start)
        end = start + 2 + 2 * budgets * (items + 1) + CASES * items
        cut_within_line = headed and not tokens.breaks_at(end)
        if end > len(tokens) or (number == count and end < len(tokens)) or cut_within_line:
            raise InputError(
                f"{tokens.place(end)}: problem {number} of {count} should end after "
                f"{end - start - 2:,} numbers; some are missing from it, or extra (it has "
                f"{items:,} items and {budgets:,} capacities in the multidemand layout)"
            )
        starts.append(start)
    return starts


def _size(tokens: Tokens, start: int) -> tuple[int, int]:
    items = tokens.count(start, "number of items")
    budgets = tokens.count(start + 1, "number of constraints")
    tokens.check_size(start, items, 2 * budgets)
    return items, budgets


def _cases(tokens: Tokens, start: int) -> list[Record]:
    items, budgets = _size(tokens, start)

    def block(at: int) -> tuple[list[Decimals], list[Decimal]]:
        """Rows of weights, and then a limit for each."""
        end = at + budgets * items
        rows = [tokens.amounts("weight", range(k, k + items)) for k in range(at, end, items)]
        return rows, tokens.limits(range(end, end + budgets))

    size = budgets * (items + 1)
    (uses, capacities), (gives, demands) = block(start + 2), block(start + 2 + size)
    records = []
    for case in range(1, CASES + 1):
        first, kept = start + 2 + 2 * size + (case - 1) * items, demands_of_case(case, budgets)
        instance = tokens.stated(
            start,
            tokens.numbers(range(first, first + items)),
            uses + gives[:kept],
            capacities + [None] * kept,
            minimums=[None] * budgets + demands[:kept],
        )
        records.append(Record(instance, None, "multidemand"))
    return records
