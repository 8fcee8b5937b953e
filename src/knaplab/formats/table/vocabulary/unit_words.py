"""Units that a limit could be mistaken in: thousands for ones, and minutes for a minimum."""

import re

from knaplab.formats.table.vocabulary import column_words, words
from knaplab.formats.table.vocabulary.words import spaced

MINUTES = re.compile(r"(?i)[(\[]\s*min\.?\s*[)\]]|\b(?:in|en) min\b|\w[_ /]+min\.?$")
_CURRENCY = re.compile(r"[€$£]|(?<![a-z])[km]?(?:eur|usd|gbp|chf)\b")
_SCALES = {
    1000: re.compile(r"(?<![a-z])k(?![a-z])|\bk(?:eur|usd|gbp|chf)|thousand|tsd|000"),
    10**6: re.compile(r"(?<![a-z])m[nm]?(?![a-z])|\bm(?:eur|usd|gbp|chf)|million|mio"),
}
TIMES = spaced(
    "time times duration length runtime minutes effort labour labor setup prep zeit dauer "
    "arbeitszeit laufzeit aufwand temps duree tiempo duracion tempo durata tijd duur"
)
NO_TIMES = column_words.COSTS | spaced(
    "protein proteins calories kcal energy fibre fiber iron calcium carbs fat vitamin vitamins "
    "jobs revenue sales return profit value impact coverage points score quality output yield "
    "weight volume units staff savings eiweiss kalorien proteines proteina proteinas calorias"
)


def money_scale(label: str) -> int | None:
    """1000 for `Cost (k€)`, 1 for `Budget (€)`, and None if its brackets name no currency."""
    unit = " ".join(re.findall(r"[(\[](.*?)[)\]]", label.lower()))
    if not _CURRENCY.search(unit):
        return None
    return max((scale for scale, shown in _SCALES.items() if shown.search(unit)), default=1)


def mentions_minutes(label: str) -> bool:
    return bool(MINUTES.search(label))


def is_time(title: str) -> bool:
    return not TIMES.isdisjoint(words.words_of(title))


def is_activity(title: str) -> bool:
    """True of `Cutting` or `Machine A`, which are likely to be measured in minutes."""
    known = spaced("assembly machine work inspection line oven travel walk drive montage maschine")
    return any(word in known or word.endswith("ing") for word in words.words_of(title))
