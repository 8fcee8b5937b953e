"""What a title says of its column's limit, or of how many to choose from a group."""

import re
from typing import NamedTuple

from knaplab.formats.table.vocabulary import column_words
from knaplab.formats.table.vocabulary.comparisons import (
    DIRECTED,
    EXACTLY,
    FILLERS,
    FIRM_WORDS,
    LEAST,
    MOST,
    OPEN,
    SIGNS,
    SOFT,
    SYMBOL,
    TARGETS,
    has_symbol,
    terms_of,
)
from knaplab.formats.table.vocabulary.limit_cells import amounts_of
from knaplab.formats.table.vocabulary.unit_words import MINUTES, NO_TIMES
from knaplab.formats.table.vocabulary.words import listed, spaced

_SPACES = spaced("area space surface footprint room rooms m2 sqm sq sqft ft2")
_TO_REACH = re.compile(
    r"\b(?:must|should|(?:has|have|needs?) to) (?:be )?(?:reach|achiev|attain|meet|met\b|cover)|"
    r"\b(?:no fewer than|not (?:be )?(?:below|under))\b"
)
_TO_PASS = re.compile(r"\b(?:must|should) (?:exceed|be (?:above|over|more|greater))\b")
_SMALL_NUMBERS = {
    word: number
    for number, word in enumerate(listed("one, two, three, four, five, six, seven, eight"), 1)
}
_COUNT_RANGE = re.compile(r"(?:(\w+) )?([0-9]{1,3}) ?(\.\.|-|–|to|or) ?([0-9]{1,3})\b.*")
_WORDED_SIGNS = {MOST: "max", LEAST: "min", EXACTLY: "exactly"}
_OR_BEYOND = {"or more": LEAST, "or fewer": MOST, "or less": MOST}


class Mark(NamedTuple):
    """What a column's title says of its limit."""

    side: str
    amount: str = ""
    minutes: bool = False  # whether its `min` may as well be a unit
    apart: bool = True  # in brackets or as a sign, unlike in `Min staff`


def title_mark(title: str) -> Mark | None:
    """As in `protein (min)`, `Max weight` and `cost <= 100`."""
    bare = title.rstrip(")] ")
    for cut in re.finditer(rf"(?<=[ (\[,])\w|{SYMBOL}", bare if re.search("[0-9]", bare) else ""):
        amounts = amounts_of(bare[cut.start() :])
        if len(amounts) == 1 and (side := amounts[0][0]):
            # In `Sprint 1 min`, the number is no limit.
            return Mark(side, amounts[0][1]) if not bare[cut.start()].isdigit() else None
    terms = terms_of(title)
    noted = [term for note in re.findall(r"[(\[](.*?)[)\]]", title) for term in terms_of(note)]
    if not _SPACES.isdisjoint(terms):  # `Area (floor)` is floor area
        noted = [term for term in noted if term != "floor"]
    outer = [t for t in terms[:1] + terms[-1:] if t[:3] in ("min", "max") or " " in t]
    sides = {FIRM_WORDS[term] for term in noted + outer if term in FIRM_WORDS}
    sides |= {SIGNS[sign] for sign in re.findall(rf"({SYMBOL})\s*[)\]]?$", title)}
    if _TO_REACH.search(sentence := " ".join(terms)):
        sides.add(LEAST)
    elif _TO_PASS.search(sentence) or _is_loosely_lower(noted):
        sides.add(OPEN)
    if not sides and len(noted) == 1 and noted[0] in SOFT[LEAST] | TARGETS:
        sides = {OPEN}
    if not sides or (len(terms) < 2 and not re.search(SYMBOL, title)):
        return None
    apart = has_symbol(title) or "=" in title or not DIRECTED.isdisjoint(noted)
    minutes = bool(MINUTES.search(title)) and NO_TIMES.isdisjoint(terms)
    return Mark(sides.pop() if len(sides) == 1 else OPEN, "", minutes, apart)


def _is_loosely_lower(noted: list[str]) -> bool:
    """True of `(2nd floor)` and `(lower estimate)`, unlike `(lower bound)`."""
    others = set(noted) - DIRECTED - FILLERS
    return bool(others and {"floor", "lower"}.intersection(noted))


def title_counts(title: str) -> list[tuple[str, int]]:
    """The counts in `Exactly one of`, `Group (min 1, max 2)` and `Group (1..2)`, by side.

    That of `Choose two` is OPEN; so is `(1-3)`, which may list the labels.
    """
    counts = []
    for note in re.findall(r"[(\[](.*?)[)\]]", title):
        if found := _COUNT_RANGE.fullmatch(note.lower()):
            verb, least, between, most = found.groups()
            if verb in column_words.CHOOSE or between == "..":
                return [(LEAST, int(least)), (MOST, int(most))]
            return [(OPEN, int(most))]
    signed = re.sub(SYMBOL, lambda sign: f" {_WORDED_SIGNS.get(SIGNS[sign[0]], 'pick')} ", title)
    terms = ["", *terms_of(signed), "", ""]
    for at, term in enumerate(terms):
        number = int(term) if re.fullmatch("[0-9]{1,9}", term) else _SMALL_NUMBERS.get(term)
        if number is None:
            continue
        before, after = terms[at - 1], terms[at + 1 : at + 3]
        side = FIRM_WORDS.get(before) or (MOST if before == "only" else None)
        if not side and not any(later.isdigit() or later in _SMALL_NUMBERS for later in after):
            side = FIRM_WORDS.get(after[0]) or _OR_BEYOND.get(" ".join(after))
        if side or before in column_words.CHOOSE:
            counts.append((side or OPEN, number))
    return counts
