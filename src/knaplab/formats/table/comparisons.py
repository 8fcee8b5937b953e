"""The words and signs that state a limit, and say whether it is a most, a least or both."""

import re
from collections.abc import Set
from typing import NamedTuple

from knaplab.formats.table import words
from knaplab.formats.table.cells.numerals import is_number
from knaplab.formats.table.words import listed, spaced

MOST, LEAST, EXACTLY = "maximum", "minimum", "exact amount"
STRICT = "strict"  # `<` and `>`, which people also write for `<=` and `>=`
OPEN = "open"  # a target, which may be any of the three

_SYMBOLS = {
    MOST: "<=, =<, ≤, ≦, ⩽",
    LEAST: ">=, =>, ≥, ≧, ⩾",
    EXACTLY: "==, =",
    STRICT: "<>, !=, ≠, <, >",
}
_FIRM = {
    MOST: "max, maximum, maximums, maximal, maximale, maximales, maximo, maxima, massimo, at most, "
    "no more than, not more than, up to, upper, ub, ceiling, hochstens, obergrenze, au plus, "
    "plafond, a lo sumo, hoogstens, maximaal",
    LEAST: "min, minimum, minimums, minimal, minimale, minimales, minimo, minima, at least, "
    "no less than, not less than, lower, floor, mind, mindestens, untergrenze, au moins, plancher, "
    "al menos, por lo menos, almeno, minstens, minimaal, pelo menos",
    EXACTLY: "exactly, exact, equal, equals, equal to, genau, exakt, gleich, exactement, egal, "
    "exactamente, igual, esattamente, precies",
}
# What stands for a most or a least, unless a sign says otherwise.
SUPPLIES = spaced(
    "capacity capacities budget budgets available availability kapazitat kapazitaten kapazitaet "
    "capacite capacites capacidad capacita capacidade capaciteit presupuesto orcamento verfugbar "
    "disponible"
)
_SOFT = {
    MOST: SUPPLIES | spaced("cap supply allowance"),
    LEAST: spaced(
        "demand demands requirement requirements required need needs needed bedarf nachfrage "
        "anforderung anforderungen erforderlich benotigt demande besoin besoins exigence exigences "
        "requis demanda requisito requisitos requerido requerimiento necesario necesidad "
        "fabbisogno richiesto domanda behoefte vereist vraag"
    ),
}
LIMITS = spaced("limit limits limite limites")
_NEUTRAL = LIMITS | spaced("constraint constraints rhs bound bounds grenze grenzen limiet")
_OPEN = spaced("target targets goal goals quota threshold ziel soll objectif cible objetivo meta")
_FIRM_WORDS = {phrase: side for side, phrases in _FIRM.items() for phrase in listed(phrases)}
_SIGNS = {sign: side for side, signs in _SYMBOLS.items() for sign in listed(signs)} | {
    "less than or equal to": MOST,
    "greater than or equal to": LEAST,
    "less or equal": MOST,
    "greater or equal": LEAST,
    "less than": STRICT,
    "greater than": STRICT,
    "more than": STRICT,
    **dict.fromkeys(("le", "leq"), MOST),
    **dict.fromkeys(("ge", "geq"), LEAST),
    "eq": EXACTLY,
}
_SYMBOL = "|".join(sorted(listed(", ".join(_SYMBOLS.values())), key=len, reverse=True))
_PHRASE = re.compile(rf"\b(?:{'|'.join(phrase for phrase in _FIRM_WORDS if ' ' in phrase)})\b")
_COMPOUND = re.compile(r"\b(mindest|hochst|maximal(?=\w{3})|minimal(?=\w{3}))(?!ens\b)\w+")
_MINUTES = re.compile(r"(?i)[(\[]\s*min\.?\s*[)\]]|\b(?:in|en) min\b|\w[_ /]+min\.?$")
# `Floor space` and `Lower deck` are places.
_STOREY = re.compile(
    r"(?i)\b(?:floor|ceiling)[ _-](?!(?:for|on|of|limit|bound|constraint|value|amount)s?\b)(?=\w)|"
    r"\b(?:lower|upper)[ _-](?=deck|floor|level|hold|shelf)(?:floor)?|"
    r"(?:shop|ground|factory)[ _-]floor"
)
_SPACES = spaced("area space surface footprint room rooms m2 sqm sq sqft ft2")
_TO_REACH = re.compile(
    r"\b(?:must|should|(?:has|have|needs?) to) (?:be )?(?:reach|achiev|attain|meet|met\b|cover)|"
    r"\b(?:no fewer than|not (?:be )?(?:below|under))\b"
)
_TO_PASS = re.compile(r"\b(?:must|should) (?:exceed|be (?:above|over|more|greater))\b")
_CURRENCY = re.compile(r"[€$£]|(?<![a-z])[km]?(?:eur|usd|gbp|chf)\b")
_SCALES = {
    1000: re.compile(r"(?<![a-z])k(?![a-z])|\bk(?:eur|usd|gbp|chf)|thousand|tsd|000"),
    10**6: re.compile(r"(?<![a-z])m[nm]?(?![a-z])|\bm(?:eur|usd|gbp|chf)|million|mio"),
}
_RANGE = re.compile(
    r"(?i)(?:between |from )?(.+?)\s*(?:\.\.+|…| to | and | bis | à | a |[-–])\s*(.+)"
)
_NO_TOTAL = re.compile(
    r"\b(?:average|avg|mean|"
    r"(?:per|each|any|single|pro|par|por) (?:item|projec?k?t|proyecto|player))"
)
_TIMES = spaced(
    "time times duration length runtime minutes effort labour labor setup prep zeit dauer "
    "arbeitszeit laufzeit aufwand temps duree tiempo duracion tempo durata tijd duur"
)
_NO_TIMES = words.COSTS | spaced(
    "protein proteins calories kcal energy fibre fiber iron calcium carbs fat vitamin vitamins "
    "jobs revenue sales return profit value impact coverage points score quality output yield "
    "weight volume units staff savings eiweiss kalorien proteines proteina proteinas calorias"
)
# What a label may say besides, and still be no item's name.
FILLERS = words.COSTS | spaced(
    "total overall amount amounts resource resources the of per for in on to be is must our "
    "all daily weekly monthly annual yearly day week month year allowed value values level "
    "weight size hours time funds capital money knapsack bag right hand side k m eur usd gbp chf "
    "intake gesamt de du la le el del como"
)
_SMALL_NUMBERS = {
    word: number
    for number, word in enumerate(listed("one, two, three, four, five, six, seven, eight"), 1)
}
_COUNT_RANGE = re.compile(r"(?:(\w+) )?([0-9]{1,3}) ?(\.\.|-|–|to|or) ?([0-9]{1,3})\b.*")
_WORDED_SIGNS = {MOST: "max", LEAST: "min", EXACTLY: "exactly"}
_OR_BEYOND = {"or more": LEAST, "or fewer": MOST, "or less": MOST}
_DIRECTED = frozenset(_FIRM_WORDS).union(*_SOFT.values(), _NEUTRAL, _OPEN)
VOCABULARY = _DIRECTED | spaced("least most than up plus moins menos sumo mindestbedarf")


class Wording(NamedTuple):
    """What a label says of a limit."""

    side: str | None  # None for a word such as `limit`, which is a most unless told otherwise
    firm: bool  # `min` is firm, and `demand` is not
    rest: list[str]  # its other words
    opens: bool  # with a firm word
    closes: bool  # with any word for a limit

    def is_plain(self, known: Set[str] = frozenset()) -> bool:
        return all(word in FILLERS or word in known or word.isdigit() for word in self.rest)


def _terms(label: str) -> list[str]:
    """The words, with each phrase such as `at least` as one."""
    label = _STOREY.sub("", label)
    text = " ".join(
        words.words_of(
            re.sub(r"\b(m(?:in|ax))(?=[A-Z])|\b(M(?:in|ax))(?=[A-Z][a-z])", r"\1\2 ", label)
        )
    )
    text = _COMPOUND.sub(lambda found: "min" if found[1][1] == "i" else "max", text)
    text = _PHRASE.sub(lambda found: found[0].replace(" ", "_"), text)
    return [term.replace("_", " ") for term in text.split()]


def wording(label: str) -> Wording | None:
    terms = _terms(label)
    firm = {_FIRM_WORDS[term] for term in terms if term in _FIRM_WORDS}
    firm |= {_SIGNS[sign] for sign in re.findall(_SYMBOL, label) if sign != "=" or not terms}
    if not (firm or _DIRECTED.intersection(terms)) or (words.USED | words.LEFT).intersection(terms):
        return None
    soft = {side for side, known in _SOFT.items() if known.intersection(terms)}
    if soft == {LEAST} and LIMITS.intersection(terms):  # a `demand limit` caps the demand
        soft = {OPEN}
    sides = firm or soft or ({OPEN} if _OPEN.intersection(terms) else set())
    timed = MOST in soft or _TIMES.intersection(terms)
    if timed and _MINUTES.search(label) and _NO_TIMES.isdisjoint(terms):
        sides = {OPEN}
    if _NO_TOTAL.search(" ".join(terms)):
        sides = {OPEN}
    side = OPEN if len(sides) > 1 else next(iter(sides), None)
    outside = words.title_key(label).split()
    rest = [term for term in terms if term not in _DIRECTED and term in outside]
    opens, closes = not terms or terms[0] in _FIRM_WORDS, not terms or terms[-1] in _DIRECTED
    return Wording(side, bool(firm) and side != OPEN, rest, opens, closes)


def is_unmistakable(label: str, known: Set[str]) -> bool:
    """True of `Minimum` and `Total budget`; but `Cap`, `Floor` and `Demand 3` may be items."""
    said = wording(label)
    if not said or not said.is_plain(known) or any(map(str.isdigit, set(said.rest) - known)):
        return False
    directed = _DIRECTED.intersection(_terms(label))
    return not directed or not directed <= _OPEN | spaced(
        "cap floor ceiling lower upper need supply exact"
    )


def sign_of(cell: str) -> str | None:
    """The side of a cell that holds only a comparison, such as `<=` or `at least`."""
    text = words.unaccented(cell).strip("'\"()[]:. ")
    return _SIGNS.get(text) or _SIGNS.get(text.replace(" ", "")) or _FIRM_WORDS.get(text)


def side_of(cell: str) -> str | None:
    """As `sign_of`, and also of `demand` or `minimum required`."""
    said = wording(cell)
    plain = said and said.is_plain() and not any(map(str.isdigit, cell))
    return sign_of(cell) or (said.side if said and plain else None)


def has_symbol(text: str) -> bool:
    return bool(re.search("[<>≤≥≦≧⩽⩾]", text))


def amounts_of(cell: str) -> list[tuple[str | None, str]]:
    """The limits in a cell such as `8`, `>= 20` or `5..8`: each one's side, if shown, and number.

    The number is empty for `unlimited`, and the list if the cell states no limit.
    """
    if is_number(cell):
        return [(None, cell)]
    if words.unaccented(cell) in (*words.UNLIMITED, "none", "-inf"):
        return [(None, "")]
    for cut in (found.start() for found in re.finditer(r"[-+(0-9$€£]|(?<= )\S", cell[:40])):
        if (side := sign_of(cell[:cut])) and is_number(cell[cut:]):
            return [(side, cell[cut:])]
        if is_number(cell[:cut].rstrip()) and (side := _FIRM_WORDS.get(words.folded(cell[cut:]))):
            minutes = words.folded(cell[cut:]) == "min"  # `60 min` may be an hour
            return [(OPEN if minutes else side, cell[:cut].rstrip())]
    for ending, side in (("+", LEAST), (" or more", LEAST), (" or less", MOST)):
        if cell.lower().endswith(ending) and is_number(number := cell[: -len(ending)]):
            return [(side, number)]
    found = _RANGE.fullmatch(cell) if len(cell) < 100 else None
    if found and is_number(found[1]) and is_number(found[2]):
        return [(LEAST, found[1]), (MOST, found[2])]
    return []


def split_statement(cell: str) -> tuple[str, str] | None:
    """`Budget: 100` or `cost <= 100` as a label and the rest."""
    if len(cell) > 200:
        return None
    if found := re.fullmatch(
        rf"(.*\w.*?)\s*:\s*(.+)|([^<>=]*\w[^<>=]*?)\s*((?:{_SYMBOL}).+)", cell
    ):
        return found[1] or found[3], found[2] or re.sub("^=(?![<>=])", "", found[4]).strip()
    return None


class Mark(NamedTuple):
    """What a column's title says of its limit."""

    side: str
    amount: str = ""
    minutes: bool = False  # whether its `min` may as well be a unit
    apart: bool = True  # in brackets or as a sign, unlike in `Min staff`


def title_mark(title: str) -> Mark | None:
    """As in `protein (min)`, `Max weight` and `cost <= 100`."""
    bare = title.rstrip(")] ")
    for cut in re.finditer(rf"(?<=[ (\[,])\w|{_SYMBOL}", bare if re.search("[0-9]", bare) else ""):
        amounts = amounts_of(bare[cut.start() :])
        if len(amounts) == 1 and (side := amounts[0][0]):
            # In `Sprint 1 min`, the number is no limit.
            return Mark(side, amounts[0][1]) if not bare[cut.start()].isdigit() else None
    terms = _terms(title)
    noted = [term for note in re.findall(r"[(\[](.*?)[)\]]", title) for term in _terms(note)]
    if not _SPACES.isdisjoint(terms):  # `Area (floor)` is floor area
        noted = [term for term in noted if term != "floor"]
    outer = [t for t in terms[:1] + terms[-1:] if t[:3] in ("min", "max") or " " in t]
    sides = {_FIRM_WORDS[term] for term in noted + outer if term in _FIRM_WORDS}
    sides |= {_SIGNS[sign] for sign in re.findall(rf"({_SYMBOL})\s*[)\]]?$", title)}
    if _TO_REACH.search(sentence := " ".join(terms)):
        sides.add(LEAST)
    elif _TO_PASS.search(sentence) or _is_loosely_lower(noted):
        sides.add(OPEN)
    if not sides and len(noted) == 1 and noted[0] in _SOFT[LEAST] | _OPEN:
        sides = {OPEN}
    if not sides or (len(terms) < 2 and not re.search(_SYMBOL, title)):
        return None
    apart = has_symbol(title) or "=" in title or not _DIRECTED.isdisjoint(noted)
    minutes = bool(_MINUTES.search(title)) and _NO_TIMES.isdisjoint(terms)
    return Mark(sides.pop() if len(sides) == 1 else OPEN, "", minutes, apart)


def _is_loosely_lower(noted: list[str]) -> bool:
    """True of `(2nd floor)` and `(lower estimate)`, unlike `(lower bound)`."""
    others = set(noted) - _DIRECTED - FILLERS
    return bool(others and {"floor", "lower"}.intersection(noted))


def title_counts(title: str) -> list[tuple[str, int]]:
    """The counts in `Exactly one of`, `Group (min 1, max 2)` and `Group (1..2)`, by side.

    That of `Choose two` is OPEN; so is `(1-3)`, which may list the labels.
    """
    counts = []
    for note in re.findall(r"[(\[](.*?)[)\]]", title):
        if found := _COUNT_RANGE.fullmatch(note.lower()):
            verb, least, between, most = found.groups()
            if verb in words.CHOOSE or between == "..":
                return [(LEAST, int(least)), (MOST, int(most))]
            return [(OPEN, int(most))]
    signed = re.sub(_SYMBOL, lambda sign: f" {_WORDED_SIGNS.get(_SIGNS[sign[0]], 'pick')} ", title)
    terms = ["", *_terms(signed), "", ""]
    for at, term in enumerate(terms):
        number = int(term) if re.fullmatch("[0-9]{1,9}", term) else _SMALL_NUMBERS.get(term)
        if number is None:
            continue
        before, after = terms[at - 1], terms[at + 1 : at + 3]
        side = _FIRM_WORDS.get(before) or (MOST if before == "only" else None)
        if not side and not any(later.isdigit() or later in _SMALL_NUMBERS for later in after):
            side = _FIRM_WORDS.get(after[0]) or _OR_BEYOND.get(" ".join(after))
        if side or before in words.CHOOSE:
            counts.append((side or OPEN, number))
    return counts


def money_scale(label: str) -> int | None:
    """1000 for `Cost (k€)`, 1 for `Budget (€)`, and None if its brackets name no currency."""
    unit = " ".join(re.findall(r"[(\[](.*?)[)\]]", label.lower()))
    if not _CURRENCY.search(unit):
        return None
    return max((scale for scale, shown in _SCALES.items() if shown.search(unit)), default=1)


def mentions_minutes(label: str) -> bool:
    return bool(_MINUTES.search(label))


def is_time(title: str) -> bool:
    return not _TIMES.isdisjoint(words.words_of(title))


def is_activity(title: str) -> bool:
    """True of `Cutting` or `Machine A`, which are likely to be measured in minutes."""
    known = spaced("assembly machine work inspection line oven travel walk drive montage maschine")
    return any(word in known or word.endswith("ing") for word in words.words_of(title))


def minimizes(title: str) -> bool:
    return any(
        word.startswith(("minimiz", "minimis", "minimier")) for word in words.words_of(title)
    )
