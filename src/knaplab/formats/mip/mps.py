"""From the text of an MPS file, free or fixed, to its model."""

import re
from collections.abc import Iterator

from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable, size
from knaplab.formats.mip.numerals import INFINITY, Numerals, finite_limits
from knaplab.formats.mip.recognition import SENSE
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import Message
from knaplab.model.wording import listed

_PULP_SENSE = re.compile(rf"(?im)^\*SENSE:({SENSE})\b")  # PuLP says it in a comment alone
_COMMENT = re.compile(r"(?m)^\*.*|^[ \t]+\* .*|[ \t]\$(?:[ \t].*)?$")
_FIXED_FIELDS = re.compile(r" (..) (.{8})  (.{8}) (.{15}) (.{8}) (.{23}) .*")
_WITH_ARGUMENT = ("OBJSENSE", "OBJNAME", "LAZYCONS", "QSECTION", "QCMATRIX")
_REFUSED: tuple[str, ...] = ("SOS", "INDICATORS", "GENCONS", "PWLOBJ", "USERCUTS", "QUADOBJ")
_REFUSED += ("QMATRIX", "QSECTION", "QCMATRIX")
_VALUED_BOUNDS, _BARE_BOUNDS = ("LO", "LI", "UP", "UI", "FX"), ("MI", "PL", "FR", "BV")


def parse_mps(text: str, numerals: Numerals) -> tuple[Model, list[str]]:
    """The model, and notes on its reading."""
    hint, lines = _PULP_SENSE.search(text), _COMMENT.sub("", text).split("\n")
    if not any(line.strip().upper() == "ENDATA" for line in reversed(lines)):
        raise InputError("there is no line ENDATA, so the file is cut short")
    faults = []
    for fixed in (False, True):
        reader = _Reader(numerals, fixed)
        try:
            reader.read(lines)
        except InputError as error:
            faults.append((reader.line, error))
        else:
            return reader.model(hint[1] if hint else None)
    line, cause = max(faults, key=lambda fault: fault[0])  # the layout that got further is meant
    raise InputError(f"line {line}: {cause}")


def _fixed_fields(line: str) -> list[str]:
    """Only the fixed layout can have spaces in a name, or leave out a repeated one."""
    if not (fields := _FIXED_FIELDS.fullmatch(line.ljust(72))):
        raise InputError("its fields are not in the columns of fixed MPS, as those above are")
    return [field.strip() for field in fields.groups() if not field.isspace()]


class _Reader:
    def __init__(self, numerals: Numerals, fixed: bool) -> None:
        self.numerals, self.fixed = numerals, fixed
        self.line, self.section = 0, ""
        self.notes: list[str] = []
        self.stated: dict[str, str] = {}  # OBJSENSE and OBJNAME
        self.kinds: dict[str, str] = {}  # of the rows
        self.terms: dict[str, Terms] = {}
        self.columns: dict[str, int] = {}
        self.unused: list[str] = []
        self.column = ""
        self.marked = False  # between INTORG and INTEND
        self.integers: set[str] = set()
        self.binaries: set[str] = set()
        self.values: dict[str, dict[str, Exact]] = {
            what: {} for what in ("RHS", "RANGES", "lower bound", "upper bound")
        }
        self.vectors: dict[str, set[str]] = {"RHS": set(), "RANGES": set(), "BOUNDS": set()}

    def read(self, lines: list[str]) -> None:
        takers = {"ROWS": self._row, "LAZYCONS": self._row, "COLUMNS": self._entries}
        takers |= {"RHS": self._sides, "RANGES": self._sides, "BOUNDS": self._bound}
        for self.line, line in enumerate(lines, 1):
            if not (words := line.split()):
                continue
            if self.section == "ENDATA":
                seen = f"all after ENDATA is left out, from line {self.line}"
                self.notes.append(Message(seen, "delete it, or move it up"))
                return
            # Rows and columns may bear a section's name, but never stand alone on their line.
            titled = len(words) == 1 or (len(words) == 2 and words[0].upper() in _WITH_ARGUMENT)
            if titled or self.section not in takers:
                self._title(words, [*takers, "ENDATA"])
            else:
                takers[self.section](_fixed_fields(line) if self.fixed else words)

    def _title(self, words: list[str], sections: list[str]) -> None:
        title = "OBJSENSE" if words[0].upper() == "OBJSENS" else words[0].upper()
        if title in ("NAME", *sections, *_WITH_ARGUMENT, *_REFUSED):
            self.section, words = title, [] if title in ("NAME", "LAZYCONS") else words[1:]
        if not words:
            return
        if self.section in _REFUSED:
            raise InputError(f"knaplab cannot hold {self.section}; it solves linear models")
        if self.section not in ("OBJSENSE", "OBJNAME") or self.section in self.stated:
            raise InputError(unknown("section", " ".join(words)[:40], sections))
        self.stated[self.section] = word = " ".join(words)
        if self.section == "OBJSENSE" and not re.fullmatch(SENSE, word, re.IGNORECASE):
            raise InputError(f"OBJSENSE must be MAX or MIN, not '{word[:40]}'")

    def _row(self, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in ("N", "L", "G", "E"):
            several = "; knaplab takes one objective" * (len(words) == 6)
            raise InputError(f"expected N, L, G or E, and the name of a row{several}")
        if words[1] in self.kinds:
            raise InputError(f"two rows have the same name, '{words[1]}'")
        self.kinds[words[1]], self.terms[words[1]] = words[0].upper(), {}

    def _entries(self, words: list[str]) -> None:
        if words[-2:-1] == ["'MARKER'"]:
            if words[-1] not in ("'INTORG'", "'INTEND'"):
                raise InputError(f"knaplab cannot hold the marker {words[-1][:40]}")
            self.marked, self.column = words[-1] == "'INTORG'", ""
            return
        named = len(words) % 2
        if not named and not (self.fixed and self.column):
            raise InputError("expected a column, and then pairs of a row and a number")
        if named and words[0] != self.column:
            self.column = words[0]
            if self.column in self.columns:
                raise InputError(f"two columns have the same name, '{self.column}'")
            self.columns[self.column] = len(self.columns)
            if self.marked:
                self.integers.add(self.column)
        column = self.columns[self.column]
        for row, word in self._pairs(words):
            if column in (terms := self.terms[row]):
                raise InputError(f"a duplicate entry for '{self.column}' in the row '{row}'")
            terms[column] = self.numerals.coefficient(word)

    def _pairs(self, words: list[str]) -> Iterator[tuple[str, str]]:
        for at in range(len(words) % 2, len(words), 2):
            if words[at] not in self.terms:
                raise InputError(unknown("row", words[at][:100], self.terms))
            yield words[at], words[at + 1]

    def _sides(self, words: list[str]) -> None:
        self.vectors[self.section].update(words[: len(words) % 2])
        for row, word in self._pairs(words):
            read = (
                self.numerals.coefficient if self.kinds[row] == "N" else self.numerals.__getitem__
            )
            self._set(self.section, row, read(word))

    def _set(self, what: str, name: str, number: Exact) -> None:
        if self.values[what].setdefault(name, number) != number:
            raise InputError(f"a duplicate {what} for '{name}'; solvers disagree on which holds")

    def _bound(self, words: list[str]) -> None:
        kind, rest = words[0].upper(), words[1:]
        valued = kind not in _BARE_BOUNDS
        if len(rest) == 3 or (len(rest) == 2 and not valued and not self._lacks_vector(rest)):
            self.vectors["BOUNDS"].add(rest.pop(0))
        if kind in ("SC", "SI") and rest:
            raise InputError(
                f"'{rest[0]}' is semi-continuous; knaplab takes only integer variables"
            )
        if kind not in _VALUED_BOUNDS + _BARE_BOUNDS or not valued < len(rest) <= 2:
            raise InputError("expected a kind of bound such as UP, its name, a column and a number")
        if (name := rest[0]) not in self.columns:  # as OR-Tools writes an empty column
            self.columns[name] = len(self.columns)
            self.unused.append(name)
        number = self.numerals[rest[1]] if rest[1:] else 0
        if kind in ("LO", "LI", "FX", "MI", "FR"):
            self._set("lower bound", name, number if valued else -INFINITY)
        if kind in ("UP", "UI", "FX", "PL", "FR"):
            self._set("upper bound", name, number if valued else INFINITY)
        if kind in ("LI", "UI", "BV"):
            (self.binaries if kind == "BV" else self.integers).add(name)

    def _lacks_vector(self, words: list[str]) -> bool:
        return words[0] in self.columns and words[1] not in self.columns

    def model(self, hint: str | None) -> tuple[Model, list[str]]:
        free = [name for name, kind in self.kinds.items() if kind == "N"]
        aim = self.stated.get("OBJNAME", free[0] if free else "")
        if aim and aim not in free:
            raise InputError(f"OBJNAME: {unknown('row of type N', aim, free)}")
        if others := [name for name in free if name != aim]:
            self.notes.append(f"Left out further rows of type N: {listed(others)}")
        if self.unused:
            seen = f"bounded, but used nowhere: {listed(self.unused)}"
            self.notes.append(Message(seen, "correct or delete them"))
        for section, names in self.vectors.items():
            if len(names) > 1:
                seen = f"all sets of {section} hold together: {listed(sorted(names))}"
                self.notes.append(Message(seen, "give them one name, or delete all but one"))
        if not (sense := self.stated.get("OBJSENSE", hint)):
            self.notes.append("Minimised, as there is no line 'OBJSENSE MAX' before ROWS")
        if constant := -self.values["RHS"].get(aim, 0):
            self.notes.append(f"The constant {constant} is minus the RHS of '{aim}' (plus in GLPK)")
        rows = [self._limited(name) for name, kind in self.kinds.items() if kind != "N"]
        minimize = (sense or "min").lower().startswith("min")
        variables = list(map(self._variable, self.columns))
        return Model(variables, self.terms.get(aim, {}), rows, minimize, constant), self.notes

    def _limited(self, name: str) -> Row:
        kind, limit = self.kinds[name], self.values["RHS"].get(name, 0)
        width = self.values["RANGES"].get(name, 0 if kind == "E" else INFINITY)
        downwards = kind == "L" or (kind == "E" and width < 0)
        step = -size(width) if downwards else size(width)
        far = step if size(width) == INFINITY else limit + step
        limits = (far, limit) if downwards else (limit, far)
        return Row(name, self.terms[name], *finite_limits(name, *limits))

    def _variable(self, name: str) -> Variable:
        least, most = (self.values[f"{side} bound"].get(name) for side in ("lower", "upper"))
        integer = name in self.integers or name in self.binaries
        if least is None and most is None:
            return Variable(name, 0, 1 if integer else None, integer)
        if least is None and most is not None and most < 0:
            raise InputError(
                f"'{name}' has a negative upper bound and no lower bound, which some solvers "
                "take for 0 and others for minus infinity; add a bound LO or MI"
            )
        widest = 1 if name in self.binaries else INFINITY
        least, most = least or 0, widest if most is None else most
        if name in self.binaries and (least < 0 or most > 1):
            raise InputError(f"'{name}' is binary, and has a bound beyond 0 and 1; delete either")
        return Variable(name, *finite_limits(name, least, most), integer)
