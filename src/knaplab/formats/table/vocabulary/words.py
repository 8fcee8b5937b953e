"""How texts are compared with the vocabulary, whatever their case, accents and units."""

import re
import unicodedata
from collections.abc import Set
from functools import lru_cache

import numpy as np


def listed(words: str) -> list[str]:
    return [word.strip() for word in words.split(",")]


def spaced(words: str) -> frozenset[str]:
    return frozenset(words.split())


_UNIT = re.compile(r"\(.*?\)|\[.*?\]|\b(?:in )?k?(?:eur|usd|gbp|chf)\b")
_SIGMAS = dict.fromkeys(map(ord, "∑Σ"), " sum ")
_WORD = re.compile(r"[^\W_]+|#")
_SIGNS_TO_SPACES = bytes(b if b > 127 or chr(b).isalnum() else 32 for b in range(256))
FORMULA = r"^[\s']*[-=+@]"


def folded(text: str) -> str:
    """Text without the differences that typing makes: case, width, spacing, a final stop."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".") or text


def unaccented(text: str) -> str:
    return _without_accents(folded(text))


def _without_accents(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[\u0300-\u036f\ufe0f]", "", unicodedata.normalize("NFKD", text))


def words_of(text: str) -> list[str]:
    return _WORD.findall(unaccented(text.translate(_SIGMAS)))


@lru_cache(4096)
def title_key(title: str) -> str:
    """A title's words alone: `NPV (k€):` is `npv`."""
    return " ".join(_WORD.findall(_UNIT.sub(" ", unaccented(title.translate(_SIGMAS)))))


def _joined(texts: list[str]) -> str:
    joined = "\0".join(texts)
    if joined.count("\0") >= len(texts):
        return "\0".join(text.replace("\0", " ") for text in texts)
    return joined


def all_unaccented(texts: list[str]) -> list[str]:
    """As `unaccented` for trimmed texts, and quick for a million."""
    joined = " ".join(unicodedata.normalize("NFKC", _joined(texts)).casefold().split()) + "\0"
    if ".\0" in joined:
        joined = re.sub(r"(?<=[^.\x00])\.+\x00", "\0", joined)
    return _without_accents(joined).split("\0")[: len(texts)]


def mentioning(texts: list[str], vocabulary: Set[str]) -> list[int]:
    """Which texts have one of these words; quick for a million."""
    joined = _joined(texts)
    if not joined.isascii():
        joined = re.sub(r"[^\w\x00-\x7f]", " ", _without_accents(joined).translate(_SIGMAS))
    marked = f" {joined} ".casefold().encode()
    plain = marked.translate(_SIGNS_TO_SPACES)
    found = {word.encode() for word in vocabulary}.intersection(plain.split())
    places = []
    for word in found:
        at = -1
        while (at := plain.find(b" %b " % word, at + 1)) >= 0:
            places.append(at + 1)
    breaks = np.flatnonzero(np.frombuffer(marked, np.uint8) == 0)
    return sorted(set(np.searchsorted(breaks, places).tolist()))
