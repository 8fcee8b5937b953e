"""Recognising LP and MPS files, and the parts of them that HiGHS would overlook or refuse."""

import re
from typing import NamedTuple

from knaplab.model.errors import InputError

MODEL_FORMATS = ("lp", "mps")
_FLAGS = re.IGNORECASE | re.MULTILINE
_LP_SENSE = r"(?:\s|\\[^\n]*+|//[^\n]*+|/\*.*?\*/)*+(?:max|min)(?:imi[sz]e|imum)?"
_LP_OPENING = re.compile(rf"{_LP_SENSE}[\s:]", re.IGNORECASE | re.DOTALL)
_SUBJECT_TO = r"subject\s+to|such\s+that|st|s\.t\.|st\."
_AFTER_ROWS = r"bounds?|binary|binaries|bin|generals?|gen|integers?|semi[\w-]*|sos|end"
_LP_SECTION = re.compile(
    rf"(?:^|\s)subject to\s|^[ \t]*(?:{_SUBJECT_TO}|{_AFTER_ROWS})\s*$", _FLAGS
)
_LP_ROWS = re.compile(
    rf"^[ \t]*(?:{_SUBJECT_TO})(?=\s)(.*?)^(?=[ \t]*(?:{_AFTER_ROWS})\s*$)", _FLAGS | re.S
)
_LP_SOLVE = re.compile(rf"{_LP_SENSE} *:[^;:]*;", re.IGNORECASE | re.DOTALL)
_LP_REFUSED = re.compile(
    r"^[ \t]*(lazy constraints|user cuts|general constraints|pwlobj)\s*$|(multi-objectives)", _FLAGS
)
_NUMBER = r"[+-]?[ \t]*(?:[0-9.]+(?:e[+-]?[0-9]+)?|inf(?:inity)?)"
_DOUBLE = re.compile(
    rf"^([ \t]*(?:([^\s:]+)[ \t]*:)?\s*)({_NUMBER})[ \t]*([<>])=?([^<>=:]+)(?=\4=?\s*{_NUMBER})",
    _FLAGS,
)
_MPS_OPENING = re.compile(r"(?:\s|\*[^\n]*+)*+(?:NAME|ROWS|OBJSENSE)\s", re.IGNORECASE)
_MPS_ROWS = re.compile(r"^[ \t]*ROWS[ \t]*$", _FLAGS)
_SENSE = re.compile(r"^[ \t]*OBJSENSE?\b\s*(\S*)", _FLAGS)
_PULP_SENSE = re.compile(r"^\*SENSE:(M\w+)", _FLAGS)
_OBJECTIVES = re.compile(r"^[ \t]+N[ \t]+(\S+)[ \t]*$", re.MULTILINE)
_OBJECTIVE_NAME = re.compile(r"^OBJNAME\s+(\S+)", _FLAGS)
_RANGES = re.compile(r"^RANGES[ \t]*\n((?:[ \t][^\n]*\n|\n)*)", _FLAGS)


class Prepared(NamedTuple):
    text: str  # without comments, line for line
    minimize: bool | None  # None leaves it to HiGHS
    notes: list[str]


def model_format(text: str) -> str | None:
    """Which of `MODEL_FORMATS` a text is meant to have, if any."""
    if _LP_OPENING.match(text) and (_LP_SECTION.search(text) or _LP_SOLVE.match(text)):
        return "lp"
    return "mps" if _MPS_OPENING.match(text) and _MPS_ROWS.search(text) else None


def prepared_lp(text: str) -> Prepared:
    text = re.sub(r"\\[^\n]*", "", text)
    if _LP_SOLVE.match(text):
        raise InputError("this is lp_solve's own format; export it as MPS, or as CPLEX LP")
    if refused := _LP_REFUSED.search(text):
        line = 1 + text.count("\n", 0, refused.start(refused.lastindex or 0))
        raise InputError(f"line {line}: knaplab cannot hold {refused[0].strip()}")
    return Prepared(_LP_ROWS.sub(_with_single_limits, text, count=1), None, [])


def prepared_mps(text: str) -> Prepared:
    hint = _PULP_SENSE.search(text)  # PuLP says it in a comment alone
    text = re.sub(r"(?m)^\*[^\n]*", "", text)
    if not re.search(r"^[ \t]*ENDATA\b", text, _FLAGS):
        raise InputError("there is no line ENDATA, so the file is cut short")
    notes = []
    objectives, named = _OBJECTIVES.findall(text), _OBJECTIVE_NAME.search(text)
    if named and objectives[:1] != [named[1]]:
        raise InputError(f"the objective '{named[1]}' must be the first row of type N")
    if len(objectives) > 1:
        notes.append(f"Left out further rows of type N: {', '.join(objectives[1:])}")
    if stated := _SENSE.search(text) or hint:
        if not re.fullmatch(r"(max|min)(imi[sz]e|imum)?", stated[1], re.IGNORECASE):
            raise InputError(f"OBJSENSE must be MAX or MIN, not '{stated[1]}'")
        return Prepared(text, stated[1].lower().startswith("min"), notes)
    notes.append("Minimised, as there is no line 'OBJSENSE MAX' before ROWS")
    return Prepared(text, True, notes)


def range_words(text: str) -> dict[str, str]:
    """The widths in an MPS file's RANGES section, by row."""
    section = _RANGES.search(text)
    lines = [line.split() for line in section[1].split("\n")] if section else []
    words = [word for line in lines for word in line[len(line) % 2 :]]
    return dict(zip(words[0::2], words[1::2], strict=True))


def _with_single_limits(section: re.Match[str]) -> str:
    """`a <= terms <= b` keeps its second limit; the first makes a row at the section's end."""
    added = []

    def second_only(row: re.Match[str]) -> str:
        opening, name, limit, sign, terms = row.groups()
        label = f"{name}_{'min' if sign == '<' else 'max'}:" if name else ""
        added.append(f" {label} {' '.join(terms.split())} {'>' if sign == '<' else '<'}= {limit}\n")
        return opening + terms

    rows = _DOUBLE.sub(second_only, section[1])
    return section[0].removesuffix(section[1]) + rows + "".join(added)
