"""The words of a cell in a column of rules: yes, no, nothing, unlimited and called off."""

import re

from knaplab.formats.table.vocabulary.words import listed, spaced, unaccented, words_of

_CALLED_OFF = spaced(
    "cancelled canceled withdrawn rejected declined scrapped abandoned discontinued injured "
    "suspended storniert abgesagt abgelehnt annule annulee cancelado cancelada"
)
_CALLING_OFF = re.compile(
    rf"(?:(?:project|item|was|is|now|already) )*(?:{'|'.join(sorted(_CALLED_OFF))})"
    r"(?: (?:by|in|on|due|until|since|last|for|[0-9]+)\b.*)?"
)
STATUSES = _CALLED_OFF | spaced(
    "mandatory compulsory exclude excluded ruled not must always never required forbidden banned "
    "locked omit ineligible unavailable prohibited pflicht ausgeschlossen obligatoire exclu "
    "obligatorio excluido"
)

YES = listed(
    "yes, y, true, 1, x, ✓, ✔, ☑, ✅, ja, j, wahr, oui, vrai, si, verdadero, sim, vero, waar"
)
NO = listed("no, n, false, 0, -, –, —, ☐, optional, nein, nee, falsch, non, faux, falso, nao")
NO_GROUP = listed("-, –, —, none, n/a")
NOTHING = [*NO_GROUP, *listed("na, nan, null, nil, no, 0, keine, aucun, aucune, ninguno, ninguna")]
UNLIMITED = listed(
    "unlimited, no limit, unbounded, infinite, infinity, inf, +inf, ∞, any, any number, no max, "
    "no maximum, no cap, unrestricted, unbegrenzt, unbeschrankt, unendlich, beliebig, illimite, "
    "illimitee, sans limite, infini, ilimitado, ilimitada, sin limite, infinito, illimitato, "
    "onbeperkt"
)


def calls_off(cell: str) -> bool:
    """True of `Cancelled` and `Withdrawn in May`, but not of `Cancelled orders report`."""
    return bool(_CALLING_OFF.fullmatch(" ".join(words_of(cell))))


def answer(text: str) -> bool | None:
    word = unaccented(text).removesuffix(".0").removesuffix(",0")
    return True if word in YES else False if not word or word in NO else None
