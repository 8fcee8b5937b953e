"""From the text of an LP file, in CPLEX's format and its dialects, to its model."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable, whole
from knaplab.formats.mip.numerals import INFINITY, Numerals, finite_limits
from knaplab.formats.mip.recognition import LP_SOLVE, SENSE, SUBJECT_TO
from knaplab.model.errors import InputError
from knaplab.model.messages import Message
from knaplab.model.wording import listed

_OPENING = re.compile(rf"(?i)\s*({SENSE})(?:[ \t]*:|(?!\S))")
_KEYWORD = re.compile(
    rf"(?i)\s(?:(?P<rows>subject +to:|{SUBJECT_TO})|(?P<lazy>lazy +constraints(?: +[123] *$)?)"
    r"|(?P<refused>user +cuts|general +constraints|pwlobj|multi-objectives|sos)"
    r"|(?P<bounds>bounds?)|(?P<binary>bin|binary|binaries)|(?P<general>gen|generals?|integers?)"
    r"|(?P<semi>semis?|semi-continuous)|(?P<end>end))(?!\S|[ \t]+:)",
    re.MULTILINE,
)
_NAME = r"[^\s\d.+\-*^<>=:;\[\]](?:[^\s+\-*^<>=:\[\]]|\[[^\s\[\]]*\])*+"
_TOKEN = re.compile(rf"[\d.]+(?:[eE][+-]?\d+)?|{_NAME}|<=|=<|>=|=>|==|->|[^;]")
_LABEL = re.compile(r"[^<>=]+:$|[^<>=:\[]+(?:\[[^\]]*\])*:")
_COMPARISONS = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
_REVERSED = {"<": ">", ">": "<", "=": "="}
_UNSUPPORTED = {"->": "indicator constraints", **dict.fromkeys("[^", "quadratic terms")}
_Stated = tuple[str, Terms, Exact, Exact]  # a row's label, if any, terms and limits


class _Section:
    """The tokens after a keyword, and a place among them. The last token is empty."""

    def __init__(self, kind: str, text: str, line: int, following: str) -> None:
        self.kind, self.text, self.first_line, self.following = kind, text, line, following
        self.tokens: list[str] = []
        self.line_ends: list[int] = []
        self.at = 0

    def split(self, known: dict[str, list[str]]) -> None:
        for line in re.sub(r"(?<!\s)(\s++):", r":\1", self.text).split("\n"):
            for word in line.split():
                self.tokens += known.get(word) or known.setdefault(word, _tokens(word))
            self.line_ends.append(len(self.tokens))
        self.tokens.append("")

    def line(self, at: int) -> int:
        return self.first_line + min(bisect_right(self.line_ends, at), len(self.line_ends) - 1)

    @property
    def token(self) -> str:
        return self.tokens[self.at]

    def take(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def expected(self, what: str) -> InputError:
        if self.token in _UNSUPPORTED:
            return InputError(
                f"{_UNSUPPORTED[self.token]} are not linear; knaplab cannot hold them"
            )
        found = f"'{self.token[:40]}'" if self.token else f"the keyword '{self.following}'"
        return InputError(f"expected {what}, found {found}")


def _tokens(word: str) -> list[str]:
    """A row's label is one token, with its colon."""
    label = _LABEL.match(word)
    return [label[0], *_TOKEN.findall(word, label.end())] if label else _TOKEN.findall(word)


def parse_lp(text: str, numerals: Numerals) -> tuple[Model, list[str]]:
    """The model, and notes on its reading."""
    text = re.sub(r"\\.*", "", text)
    if LP_SOLVE.match(text) and not re.search(r"(?i)\send\s*$", text):
        raise InputError("this is lp_solve's own format; export it as MPS, or as CPLEX LP")
    if not (opening := _OPENING.match(text)):
        raise InputError("an LP file must open with Maximize or Minimize")
    sections = list(_sections(text, opening.end()))
    # Gurobi lets a name hold signs, as in `plan-b`. Only its declaration shows that it is one.
    declared = (s.text.split() for s in sections if s.kind in ("binary", "general"))
    known = {word: [word] for words in declared for word in words if _is_name(word)}
    reader = _Reader(numerals)
    for section in sections:
        section.split(known)
        try:
            reader.read(section)
        except InputError as error:
            raise InputError(f"line {section.line(section.at)}: {error}") from None
    return reader.model(opening[1].lower().startswith("min"))


def _sections(text: str, start: int) -> Iterator[_Section]:
    kind, line = "objective", 1 + text.count("\n", 0, start)
    for keyword in _KEYWORD.finditer(text, start):
        body, title = text[start : keyword.start() + 1], keyword[0].strip()
        yield _Section(kind, body, line, title)
        line += text.count("\n", start, keyword.end())
        if _is_misplaced(keyword, kind):
            raise InputError(
                f"line {line}: the keyword '{title}' is out of place; rename any such variable"
            )
        kind, start = str(keyword.lastgroup), keyword.end()
        if kind == "refused" and not _KEYWORD.match(" " + text[start:].lstrip()):
            raise InputError(f"line {line}: knaplab cannot hold {title}")
    if kind != "end":
        raise InputError("there is no End before the end of file, so the file is cut short")


def _is_misplaced(keyword: re.Match[str], section: str) -> bool:
    """Whether it stands like a variable where the text would also make sense without one."""
    text, (start, end) = keyword.string, keyword.span()
    if keyword.lastgroup == "end" and text[end:].strip():
        return True
    after_number = section == "objective" and re.search(r"[\d.] +\Z", text[: start + 1][-80:])
    before_term = re.match(r" +[+-] ", text[end : end + 80])
    return len(keyword[0].split()) == 1 and bool(after_number or before_term)


def _is_name(token: str) -> bool:
    return bool(token) and token[0] not in "0123456789.+-*^<>=:;[]" and token[-1] != ":"


class _Reader:
    def __init__(self, numerals: Numerals) -> None:
        self.numerals = numerals
        self.columns: dict[str, int] = {}
        self.objective: Terms = {}
        self.constant: Exact = 0
        self.rows: list[_Stated] = []
        self.first_limits: list[_Stated] = []  # of `a <= terms <= b`, each as a further row
        self.least: dict[str, Exact] = {}
        self.most: dict[str, Exact] = {}
        self.declared: dict[str, dict[str, None]] = {"binary": {}, "general": {}}
        self.notes: list[str] = []

    def read(self, section: _Section) -> None:
        self.section = section
        if section.kind == "objective":
            self._label()
            self.objective, self.constant = self._sum()
            if section.token:
                raise section.expected("+, - or 'Subject To'")
        take = {"rows": self._row, "lazy": self._row, "bounds": self._bound}
        while section.token:
            take.get(section.kind, self._declaration)()

    def _label(self) -> str:
        return self.section.take()[:-1] if self.section.token.endswith(":") else ""

    def _sum(self) -> tuple[Terms, Exact]:
        """Terms, each but the first after a sign, and the sum of those without a variable."""
        section, columns, terms, constant = self.section, self.columns, dict[int, Exact](), whole(0)
        tokens, start = section.tokens, section.at
        while (token := tokens[section.at]) in ("+", "-") or section.at == start:
            factor: Exact = self._sign()
            token = tokens[section.at]
            if numeric := token[:1].isdigit() or token[:1] == ".":
                factor *= self.numerals.coefficient(token)
                section.at += 1 + (tokens[section.at + 1] == "*")
                token = tokens[section.at]
            if token in columns or _is_name(token):
                column = columns.setdefault(token, len(columns))
                terms[column] = whole(terms[column] + factor) if column in terms else factor
                section.at += 1
            elif numeric and tokens[section.at - 1] != "*":
                constant += factor
            elif section.at == start:
                break
            else:
                raise section.expected("a variable")
        return terms, whole(constant)

    def _sign(self) -> int:
        sign, section = 1, self.section
        while (token := section.tokens[section.at]) in ("+", "-"):
            sign = -sign if token == "-" else sign
            section.at += 1
        return sign

    def _number(self) -> Exact:
        sign = self._sign()
        if not self.section.token:
            raise self.section.expected("a number")
        number = sign * self.numerals[self.section.token]
        self.section.at += 1
        return number

    def _first_limit(self) -> tuple[str, Exact] | None:
        """`3 <=` before the terms, as `>= 3`."""
        section, start = self.section, self.section.at
        self._sign()
        token = section.token
        numeric = token[:1].isdigit() or token[:1] == "." or token.lower() in ("inf", "infinity")
        stated = numeric and section.tokens[section.at + 1] in _COMPARISONS
        section.at = start
        if not stated:
            return None
        number = self._number()
        return _REVERSED[_COMPARISONS[section.take()]], number

    def _last_limit(self, first: tuple[str, Exact] | None) -> tuple[str, Exact] | None:
        if self.section.token not in _COMPARISONS:
            if first:
                return None
            raise self.section.expected("+, -, <=, >= or =")
        comparison = _COMPARISONS[self.section.take()]
        if first and {first[0], comparison} != {"<", ">"}:
            raise InputError("of two limits, one must be the least and one the most")
        return comparison, self._number()

    def _row(self) -> None:
        section, start = self.section, self.section.at
        label, first = self._label(), self._first_limit()
        terms, constant = self._sum()
        if constant and first and not terms and section.token not in _COMPARISONS:
            first = (_REVERSED[first[0]], whole(constant - first[1]))  # `0 <= 3`
        elif constant:
            raise InputError("a constant stands among the terms; move the constant into the limit")
        if section.at == start and start:  # as after `x >= 1` in `x >= 1 <= 2`
            raise section.expected("a row's label or its terms")
        limits = [limit for limit in (self._last_limit(first), first) if limit]
        line = section.line(start)
        if start and not label and section.line(start - 1) == line < section.line(section.at - 1):
            section.at = start
            raise section.expected("a new line after the limit, which is one number")
        suffix = "_min" if limits[-1][0] == ">" else "_max"
        homes = ((self.rows, label), (self.first_limits, label and label + suffix))
        for (rows, name), (comparison, limit) in zip(homes, limits, strict=False):
            least = -INFINITY if comparison == "<" else limit
            most = INFINITY if comparison == ">" else limit
            rows.append((name, terms, least, most))

    def _bound(self) -> None:
        section, first = self.section, self._first_limit()
        if not _is_name(section.token):
            raise section.expected("a variable to bound")
        self.columns.setdefault(name := section.take(), len(self.columns))
        if not first and section.token.lower() == "free":
            section.take()
            self.least[name] = -INFINITY
            if self.most.get(name, INFINITY) != INFINITY:  # CBC writes `x <= 3`, then `x Free`
                seen = f"'{name}' is free, but keeps its upper bound"
                self.notes.append(Message(seen, "delete that bound, or write -inf for the lower"))
            return
        for comparison, limit in filter(None, (first, self._last_limit(first))):
            if comparison != "<":
                self.least[name] = limit
            if comparison != ">":
                self.most[name] = limit

    def _declaration(self) -> None:
        section = self.section
        if section.token not in self.columns and not re.fullmatch(_NAME, section.token):
            raise section.expected(f"the name of a {section.kind} variable")
        if section.kind not in self.declared:
            raise InputError(
                f"'{section.token}' is semi-continuous; knaplab takes only integer variables"
            )
        self.declared[section.kind][section.take()] = None

    def model(self, minimize: bool) -> tuple[Model, list[str]]:
        binary, general = self.declared.values()
        if unused := [name for name in general | binary if name not in self.columns]:
            self.notes.append(
                Message(f"declared, but used nowhere: {listed(unused)}", "correct or delete them")
            )
        variables, narrowed = [], []
        for name in (*self.columns, *unused):
            least, most = self.least.get(name, 0), self.most.get(name, INFINITY)
            if name in binary:
                narrowed += [name] * (-INFINITY < least < 0 or 1 < most < INFINITY)
                least, most = max(least, 0), min(most, 1)
            limits = finite_limits(name, least, most)
            variables.append(Variable(name, *limits, name in binary or name in general))
        if narrowed:
            seen = f"binary, despite wider bounds: {listed(narrowed)}"
            self.notes.append(Message(seen, "delete the bounds, or declare them as General"))
        rows = []
        for number, (label, terms, least, most) in enumerate(self.rows + self.first_limits, 1):
            name = label or f"r{number}"
            rows.append(Row(name, terms, *finite_limits(name, least, most)))
        return Model(variables, self.objective, rows, minimize, self.constant), self.notes
