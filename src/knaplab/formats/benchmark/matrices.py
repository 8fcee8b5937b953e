"""The layouts that give a header and then blocks of profits, weights and capacities."""

import re
from itertools import accumulate
from typing import NamedTuple

from knaplab.formats.benchmark.layouts import Record, stated_optimum
from knaplab.formats.benchmark.tokens import Tokens
from knaplab.model.errors import InputError
from knaplab.model.messages import give

PROBLEM = re.compile(r"^ *problem +(\S[^\n]*)$", re.IGNORECASE | re.MULTILINE)
GK_TITLE = re.compile(r"\s*[^\W\d][^\s,;]* *$", re.MULTILINE)
_COLLECTION = re.compile(r"collection of ([0-9]{1,9}) ")
_RULER = re.compile(r"^ *\+{3,} *$", re.MULTILINE)


class Shape(NamedTuple):
    """The order of one instance's numbers."""

    header: tuple[str, ...]
    blocks: tuple[str, ...]

    def spans(self, start: int, items: int, constraints: int) -> dict[str, range]:
        sizes = {
            "profits": items,
            "weights": items * constraints,
            "by item": items * (1 + constraints),  # each profit, followed by its weights
            "capacities": constraints,
            "demand weights": items * constraints,
            "demands": constraints,
            "six profits": items * 6,
        }
        parts = self.header + self.blocks
        edges = list(accumulate((sizes.get(part, 1) for part in parts), initial=start))
        return {part: range(edges[k], edges[k + 1]) for k, part in enumerate(parts)}

    def end(self, start: int, items: int, constraints: int) -> int:
        return self.spans(start, items, constraints)[self.blocks[-1]].stop

    def size(self, tokens: Tokens, start: int) -> tuple[int, int]:
        """The items and constraints that a header claims."""
        counts = {
            part: tokens.count(start + k, f"number of {part}")
            for k, part in enumerate(self.header[:2])
        }
        tokens.check_size(start, counts["items"], counts["constraints"])
        return counts["items"], counts["constraints"]

    def follows_lines(self, tokens: Tokens, start: int, items: int, constraints: int) -> bool:
        """Whether every block starts a line."""
        spans = self.spans(start, items, constraints)
        return tokens.breaks_at(*(spans[block].start for block in self.blocks))


_ORLIB = Shape(("items", "constraints", "optimum"), ("profits", "weights", "capacities"))
_SAC94 = Shape(("constraints", "items"), ("profits", "capacities", "weights", "optimum"))
SHAPES = {
    "orlib": _ORLIB,
    "orlib-single": _ORLIB,
    "mknap2": _SAC94,
    "sac94": _SAC94,
    "gk": Shape(("items", "constraints"), ("by item", "capacities")),
    "multidemand": Shape(
        ("items", "constraints"),
        ("weights", "capacities", "demand weights", "demands", "six profits"),
    ),
}


def in_rows(span: range, items: int) -> list[range]:
    return [range(row, row + items) for row in span[::items]]


def read_single(tokens: Tokens, layout: str, what: str = "the instance") -> Record:
    _end_of_instance(tokens, 0, layout, what, last=True)
    return _read_instance(tokens, 0, layout)


def read_gk(text: str, source: str, *, guessed: bool) -> Record:
    """Glover and Kochenberger's own layout; most copies of their files have OR-Library's."""
    title = GK_TITLE.match(text)
    body = text[title.end() :] if title else text
    tokens = Tokens(body, source, 1 + text.count("\n", 0, len(text) - len(body)))
    tokens.check_numbers()
    if tokens.widths[:1].tolist() == [3] and (not title or _has_orlib_lines(tokens)):
        return read_single(tokens, "orlib-single")
    record = read_single(tokens, "gk")
    items, step = record.instance.items, record.instance.constraints + 1
    if guessed and not tokens.breaks_at(*range(2, 3 + items * step, step)):
        raise InputError(
            f"{source}: the numbers fit the gk layout, in which each profit is followed by its "
            "item's weights, but the line breaks do not confirm that",
            give("format", "gk", "if so"),
        )
    return record


def _has_orlib_lines(tokens: Tokens) -> bool:
    """A line an item would show that the header's third number is a stray, and no optimum."""
    items, constraints = _ORLIB.size(tokens, 0)
    step = constraints + 1
    follows = _ORLIB.follows_lines(tokens, 0, items, constraints)
    return follows and not tokens.breaks_at(*range(3, 4 + items * step, step))


def read_orlib(tokens: Tokens) -> list[Record]:
    return [_read_instance(tokens, start, "orlib") for start in instance_starts(tokens, "orlib")]


def instance_starts(tokens: Tokens, layout: str) -> list[int]:
    """Where each instance begins, once all the counts are seen to hold."""
    noun, header = "instance" if layout == "orlib" else "problem", len(SHAPES[layout].header)
    count = tokens.count(0, f"number of {noun}s")
    headed = tokens.widths[:2].tolist() == [1, header]
    starts, end = [], 1
    for number in range(1, count + 1):
        if end == len(tokens):
            raise InputError(f"{tokens.place(end)}: expected {count} {noun}s, found {number - 1}")
        starts.append(end)
        what = f"{noun} {number} of {count}" if count > 1 else f"the {noun}"
        end = _end_of_instance(tokens, end, layout, what, last=number == count)
        if headed and not tokens.breaks_at(end):
            raise InputError(
                f"{tokens.place(end)}: {what} should end within this line, after "
                f"{end - starts[-1] - header:,} numbers; some are missing from it, or extra"
            )
    return starts


def read_mknap2(text: str, source: str) -> list[Record]:
    """SAC-94 instances, each under a line `problem NAME`, after any amount of prose."""
    prose, *parts = PROBLEM.split(_RULER.sub("", text))
    if not parts:
        raise InputError(f"{source}: the mknap2 layout needs a line 'problem NAME'; found none")
    records, line = [], 1 + prose.count("\n")
    for title, body in zip(parts[0::2], parts[1::2], strict=True):
        name = title.strip()
        tokens = Tokens(body, source, line)
        tokens.check_numbers()
        records.append(read_single(tokens, "mknap2", f"problem {name}"))
        records[-1].instance.name = name[:-4].lower() if name.endswith(".DAT") else name
        line += body.count("\n")
    if (stated := _COLLECTION.search(prose)) and int(stated[1]) != len(records):
        raise InputError(
            f"{source}, line {line}: expected {stated[1]} instances, as the opening text says; "
            f"found {len(records)}"
        )
    return records


def lacks_optimum(tokens: Tokens, start: int) -> bool:
    """Whether a SAC-94 instance is whole but for its last number, and has not lost another."""
    try:
        items, constraints = _SAC94.size(tokens, start)
    except InputError:
        return False
    spans = _SAC94.spans(start, items, constraints)
    if spans["optimum"].start != len(tokens):
        return False
    if not _SAC94.follows_lines(tokens, start, items, constraints):
        return False
    rows = spans["weights"][::items]
    # After a loss among the weights, the optimum would close the last row and change its shape.
    shapes = {tokens.line_ends(at, at + items) for at in (spans["profits"].start, *rows)}
    lone = tokens.widths[-1] == 1
    over = lone and tokens.number(len(tokens) - 1) > tokens.number(spans["capacities"][-1])
    return not over and (len(shapes) == 1 or not (lone or tokens.evenly_wrapped()))


def _end_of_instance(tokens: Tokens, start: int, layout: str, what: str, *, last: bool) -> int:
    shape = SHAPES[layout]
    items, constraints = shape.size(tokens, start)
    end = shape.end(start, items, constraints)
    if shape is _SAC94 and lacks_optimum(tokens, start):
        return end - 1
    if end > len(tokens) or (last and end < len(tokens)):
        body = start + len(shape.header)
        raise InputError(
            f"{tokens.place(end)}: expected {end - body:,} numbers after the header on line "
            f"{tokens.line(start)}, found {max(len(tokens) - body, 0):,} ({what} has {items:,} "
            f"items and {constraints:,} constraints in the {layout} layout)"
        )
    return end


def _read_instance(tokens: Tokens, start: int, layout: str) -> Record:
    shape = SHAPES[layout]
    items, constraints = shape.size(tokens, start)
    spans = shape.spans(start, items, constraints)
    if "by item" in spans:
        gains, *rows = (spans["by item"][k :: constraints + 1] for k in range(constraints + 1))
    else:
        _check_against_lines(tokens, start, layout)
        gains = spans["profits"]
        rows = in_rows(spans["weights"], items)
    instance = tokens.instance(start, gains, rows, spans["capacities"])
    if "optimum" not in spans or spans["optimum"].start == len(tokens):
        return Record(instance, None, layout)
    at = spans["optimum"].start
    return Record(instance, stated_optimum(tokens.number(at), instance, tokens.place(at)), layout)


def _check_against_lines(tokens: Tokens, start: int, layout: str) -> None:
    """Some other readings need just as many numbers, so only the line ends can reveal them."""
    shape = SHAPES[layout]
    items, constraints = shape.size(tokens, start)
    if shape.follows_lines(tokens, start, items, constraints) or tokens.evenly_wrapped():
        return
    if shape.follows_lines(tokens, start, constraints, items):
        raise InputError(
            f"{tokens.place(start)}: in the {layout} layout this header means {items} items and "
            f"{constraints} constraints, but the lines below hold {constraints} items and "
            f"{items} constraints; exchange the two numbers, or start each block on a new line"
        )
    rival = "orlib-single" if shape is _SAC94 else "sac94"
    if SHAPES[rival].follows_lines(tokens, start, constraints, items):
        raise InputError(
            f"{tokens.place(start)}: the lines are those of the {rival} layout, not of {layout}"
        )
