"""The words and signs that state a limit, and say whether it is a most, a least or both."""

import re
from collections.abc import Set
from typing import NamedTuple

from knaplab.formats.table.vocabulary import column_words, sum_words, words
from knaplab.formats.table.vocabulary.unit_words import MINUTES, NO_TIMES, TIMES
from knaplab.formats.table.vocabulary.words import listed, spaced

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
SOFT = {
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
TARGETS = spaced("target targets goal goals quota threshold ziel soll objectif cible objetivo meta")
FIRM_WORDS = {phrase: side for side, phrases in _FIRM.items() for phrase in listed(phrases)}
SIGNS = {sign: side for side, signs in _SYMBOLS.items() for sign in listed(signs)} | {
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
SYMBOL = "|".join(sorted(listed(", ".join(_SYMBOLS.values())), key=len, reverse=True))
_PHRASE = re.compile(rf"\b(?:{'|'.join(phrase for phrase in FIRM_WORDS if ' ' in phrase)})\b")
_COMPOUND = re.compile(r"\b(mindest|hochst|maximal(?=\w{3})|minimal(?=\w{3}))(?!ens\b)\w+")
# `Floor space` and `Lower deck` are places.
_STOREY = re.compile(
    r"(?i)\b(?:floor|ceiling)[ _-](?!(?:for|on|of|limit|bound|constraint|value|amount)s?\b)(?=\w)|"
    r"\b(?:lower|upper)[ _-](?=deck|floor|level|hold|shelf)(?:floor)?|"
    r"(?:shop|ground|factory)[ _-]floor"
)
_NO_TOTAL = re.compile(
    r"\b(?:average|avg|mean|"
    r"(?:per|each|any|single|pro|par|por) (?:item|projec?k?t|proyecto|player))"
)
# What a label may say besides, and still be no item's name.
FILLERS = column_words.COSTS | spaced(
    "total overall amount amounts resource resources the of per for in on to be is must our "
    "all daily weekly monthly annual yearly day week month year allowed value values level "
    "weight size hours time funds capital money knapsack bag right hand side k m eur usd gbp chf "
    "intake gesamt de du la le el del como"
)
DIRECTED = frozenset(FIRM_WORDS).union(*SOFT.values(), _NEUTRAL, TARGETS)
VOCABULARY = DIRECTED | spaced("least most than up plus moins menos sumo mindestbedarf")


class Wording(NamedTuple):
    """What a label says of a limit."""

    side: str | None  # None for a word such as `limit`, which is a most unless told otherwise
    firm: bool  # `min` is firm, and `demand` is not
    rest: list[str]  # its other words
    opens: bool  # with a firm word
    closes: bool  # with any word for a limit

    def is_plain(self, known: Set[str] = frozenset()) -> bool:
        return all(word in FILLERS or word in known or word.isdigit() for word in self.rest)


def terms_of(label: str) -> list[str]:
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
    terms = terms_of(label)
    firm = {FIRM_WORDS[term] for term in terms if term in FIRM_WORDS}
    firm |= {SIGNS[sign] for sign in re.findall(SYMBOL, label) if sign != "=" or not terms}
    if not (firm or DIRECTED.intersection(terms)) or (sum_words.USED | sum_words.LEFT).intersection(
        terms
    ):
        return None
    soft = {side for side, known in SOFT.items() if known.intersection(terms)}
    if soft == {LEAST} and LIMITS.intersection(terms):  # a `demand limit` caps the demand
        soft = {OPEN}
    sides = firm or soft or ({OPEN} if TARGETS.intersection(terms) else set())
    timed = MOST in soft or TIMES.intersection(terms)
    if timed and MINUTES.search(label) and NO_TIMES.isdisjoint(terms):
        sides = {OPEN}
    if _NO_TOTAL.search(" ".join(terms)):
        sides = {OPEN}
    side = OPEN if len(sides) > 1 else next(iter(sides), None)
    outside = words.title_key(label).split()
    rest = [term for term in terms if term not in DIRECTED and term in outside]
    opens, closes = not terms or terms[0] in FIRM_WORDS, not terms or terms[-1] in DIRECTED
    return Wording(side, bool(firm) and side != OPEN, rest, opens, closes)


def is_unmistakable(label: str, known: Set[str]) -> bool:
    """True of `Minimum` and `Total budget`; but `Cap`, `Floor` and `Demand 3` may be items."""
    said = wording(label)
    if not said or not said.is_plain(known) or any(map(str.isdigit, set(said.rest) - known)):
        return False
    directed = DIRECTED.intersection(terms_of(label))
    return not directed or not directed <= TARGETS | spaced(
        "cap floor ceiling lower upper need supply exact"
    )


def sign_of(cell: str) -> str | None:
    """The side of a cell that holds only a comparison, such as `<=` or `at least`."""
    text = words.unaccented(cell).strip("'\"()[]:. ")
    return SIGNS.get(text) or SIGNS.get(text.replace(" ", "")) or FIRM_WORDS.get(text)


def side_of(cell: str) -> str | None:
    """As `sign_of`, and also of `demand` or `minimum required`."""
    said = wording(cell)
    plain = said and said.is_plain() and not any(map(str.isdigit, cell))
    return sign_of(cell) or (said.side if said and plain else None)


def has_symbol(text: str) -> bool:
    return bool(re.search("[<>≤≥≦≧⩽⩾]", text))


def minimizes(title: str) -> bool:
    return any(
        word.startswith(("minimiz", "minimis", "minimier")) for word in words.words_of(title)
    )
