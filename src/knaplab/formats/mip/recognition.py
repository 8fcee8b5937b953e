"""Telling LP and MPS files from all others."""

import re

MODEL_FORMATS = ("lp", "mps")
SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
SUBJECT_TO = r"subject\s+to|such\s+that|st\.?|s\.t\.?"
_OPENING = rf"(?:\s|\\[^\n]*+|//[^\n]*+|/\*.*?\*/)*+{SENSE}"
LP_SOLVE = re.compile(rf"{_OPENING} *:[^;:]*;", re.IGNORECASE | re.DOTALL)
_LP = re.compile(rf"{_OPENING}[\s:]", re.IGNORECASE | re.DOTALL)
_LP_SECTION = re.compile(
    rf"(?im)\ssubject to\s|^[ \t]*(?:{SUBJECT_TO}|bounds?|bin(?:ary|aries)?|gen(?:erals?)?|end)\s*$"
)
_MPS = re.compile(r"(?i)(?:\s|\*[^\n]*+)*+(?:NAME|ROWS|OBJSENSE?|OBJNAME)\s")
_MPS_ROWS = re.compile(r"(?im)^[ \t]*ROWS[ \t]*$")


def model_format(text: str) -> str | None:
    """Which of `MODEL_FORMATS` a text is meant to have, if any."""
    if _LP.match(text) and (_LP_SECTION.search(text) or LP_SOLVE.match(text)):
        return "lp"
    return "mps" if _MPS.match(text) and _MPS_ROWS.search(text) else None
