"""From lines of text to trees, and from a place in a line to a message that points at it."""

import hashlib
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import lark
from lark import Lark, Token, Tree, UnexpectedInput
from platformdirs import user_cache_path

from knaplab.model.errors import InputError
from knaplab.model.files import replacing

MAX_RULES = 10_000
MAX_LINE, MAX_TEXT = 10_000, 1_000_000  # characters
MAX_NESTING = 30
CONTEXT = 60  # characters shown on either side of a mistake

Node = Any  # a Tree or a Token
_KEYWORDS = (
    *("maximize", "minimize", "then", "choose", "never", "needs", "excludes", "assign", "from"),
    *("sum", "count", "total", "average", "where", "empty", "per", "split", "else", "each"),
)
_WORDINGS = {
    "$END": "the end of the line",
    "AMOUNT": "an amount such as sum(...)",
    "COLUMN": "a column",
    "COMMA": "','",
    "COMPARE": "a comparison such as '<='",
    "LPAR": "'('",
    "MARK": "'choose', 'never'",
    "NUMBER": "a number",
    "RPAR": "')'",
    "SENSE": "'maximize', 'minimize'",
    "SIGN": "'+', '-'",
    "TEXT": 'a text "in quotes"',
    "_TIMES": "'*'",
}
# What is often written, as a pattern around the place of the mistake, which is marked by \0.
_HINTS = {
    r"[0-9]\0(,[0-9]|[ '][0-9]|[eEkKmM])|[0-9] \0[0-9]": "write a number in full, as 1250.5",
    r"\0[$£€]": "leave out the currency",
    r"\0/": "there is no division; multiply the other side, or by a share such as 25%",
    r"\0[\"“”„'‘’](?!.*[\"“”'‘’])": "the closing quotation mark is missing",
    r"\0\[(?!.*\])": "the closing ']' is missing",
    r"(?i)needs.*\0(or\b|,|and\b)": "write 'needs' all of these and 'needs' one of those apart",
    r"(?i)\0(needs|excludes)\b|^\s*(choose|never)\s*\0\w": 'an item goes "in quotes"',
    r"(?i)^\s*choose.*\0or\b": "for at least one of several, write count(where ...) >= 1",
    r"^\s*\w+\s+\0[^\W\d]": "a limit reads like sum(Cost) <= 300, and a remark begins with #",
    r"[<>=≤≥].*[\w)] *\0[<>≤≥]": "a limit has one comparison; write a rule for each side",
    r"([-+*(]|(?i:where|and|or|not|per))\s*[^\W\d]\w*\s*\0[\w(?]": "put such a title in [brackets]",
}


class Line(NamedTuple):
    place: str
    text: str

    def error(self, at: Node, cause: str) -> InputError:
        """Points at the first word of `at`."""
        token = at if isinstance(at, Token) else next(tokens(at))
        start = token.start_pos or 0
        left = max(0, start - CONTEXT)
        shown = "".join(c if c.isprintable() else " " for c in self.text[left : start + CONTEXT])
        pointer = " " * (start - left) + "^" * min(max(len(token), 1), CONTEXT)
        return InputError(f"{self.place}, character {start + 1}: {cause}\n  {shown}\n  {pointer}")


class Rule(NamedTuple):
    line: Line
    tree: Tree[Token]
    text: str  # as it is said back: without its comment

    @property
    def kind(self) -> str:
        return str(self.tree.data)

    @property
    def parts(self) -> list[Node]:
        return self.tree.children

    @property
    def is_soft(self) -> bool:
        return self.kind == "limit" and self.parts[-1] is not None

    @property
    def is_first_aim(self) -> bool:
        return self.kind == "aim" and self.parts[0] is None

    @property
    def minimizes(self) -> bool:
        return bool(self.parts[1].lower().startswith("min"))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """For what the model refuses meanwhile."""
        try:
            yield
        except (InputError, ArithmeticError) as error:
            if str(error).startswith(self.line.place):
                raise
            cause = error if isinstance(error, InputError) else "its numbers have too many digits"
            raise self.line.error(self.tree, str(cause)) from None


def parse(lines: Iterable[Line]) -> list[Rule]:
    written = [line for line in lines if line.text.strip()]
    if sum(len(line.text) for line in written) > MAX_TEXT:
        raise InputError(f"{written[-1].place}: the rules are over {MAX_TEXT:,} characters long")
    if len(written) > MAX_RULES:
        raise InputError(f"{written[MAX_RULES].place}: there are over {MAX_RULES:,} lines of rules")
    return [rule for rule in map(parse_line, written) if rule.kind != "blank"]


def parse_line(line: Line) -> Rule:
    if len(line.text) > MAX_LINE:
        raise InputError(f"{line.place}: the line is over {MAX_LINE:,} characters long")
    parser, depth, seen = _grammar().parse_interactive(line.text), 0, []
    try:
        for token in parser.iter_parse():
            seen.append(token)
            depth += (token.type == "LPAR") - (token.type == "RPAR")
            if depth > MAX_NESTING:
                raise line.error(token, f"brackets are nested over {MAX_NESTING} deep")
        tree = parser.feed_eof()
    except UnexpectedInput as error:
        raise _mistake(line, error, seen) from None
    return Rule(line, tree, line.text[seen[0].start_pos : seen[-1].end_pos] if seen else "")


@cache
def _grammar() -> Lark:
    """Its tables are kept on disk, as making them takes longer than solving a small table."""
    text = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    key = hashlib.sha256(f"{text}{lark.__version__}{sys.version}".encode()).hexdigest()[:16]
    kept = Path(os.environ.get("KNAPLAB_CACHE") or user_cache_path("knaplab"), f"grammar-{key}")
    with suppress(Exception), kept.open("rb") as file:  # whatever is wrong with it, it is made anew
        return Lark.load(file)
    grammar = Lark(text, parser="lalr")
    with suppress(OSError), replacing(kept) as scratch, scratch.open("wb") as file:
        grammar.save(file)
    return grammar


def _mistake(line: Line, error: Any, seen: list[Token]) -> InputError:
    text = line.text
    ended = getattr(error, "token", None) is not None and error.token.type == "$END"
    start = (seen[-1].end_pos or 0) if ended else error.pos_in_stream
    before = [token for token in seen if (token.start_pos or 0) < start]
    word = "" if ended else re.findall(r'(?s)\w+|[<>=!]=|"[^"]{0,40}"|.', text[start:])[0]
    found = Token("", word, start)
    # A misspelt keyword passes for a column, so the grammar notices only what follows it.
    opens = before and before[-1].type == "COLUMN" and (len(before) == 1 or word == "(")
    opens = opens and sum((t.type == "LPAR") - (t.type == "RPAR") for t in before) == 0
    for suspect in [*before[-1:] * bool(opens), found]:
        nearest = get_close_matches(suspect.lower(), _KEYWORDS, 1, 0.6 if opens else 0.7)
        if nearest and suspect.lower() not in _KEYWORDS:
            return line.error(suspect, f"unknown word '{suspect}'; did you mean '{nearest[0]}'?")
    # The grammar's tables may already have given way, so what fits is found afresh.
    parser = _grammar().parse_interactive("")
    for token in before:
        parser.feed_token(token)
    wanted = sorted(
        _WORDINGS.get(kind, f"'{kind.strip('_').lower()}'") for kind in parser.accepts()
    )
    choices = f"{', '.join(wanted[:-1])} or {wanted[-1]}" if len(wanted) > 1 else wanted[0]
    marked = f"{text[max(0, start - CONTEXT) : start]}\0{text[start:]}"
    hints = [hint for pattern, hint in _HINTS.items() if re.search(pattern, marked)]
    cause = "the rule ends too soon" if ended else f"{word!r} cannot stand here"
    return line.error(found, f"{cause}; {hints[0] if hints else f'expected {choices}'}")


def tokens(node: Node, kind: str | None = None) -> Iterator[Token]:
    """From left to right."""
    if isinstance(node, Tree):
        for child in node.children:
            yield from tokens(child, kind)
    elif node is not None and kind in (None, node.type):
        yield node


def kind_of(node: Node) -> str:
    return str(node.data if isinstance(node, Tree) else node.type)


def content(token: Token) -> str:
    """A column's title or a text, without its brackets or quotation marks."""
    if token.type == "TEXT":
        return token[1:-1].replace('""', '"')
    return token[1:-1].strip() if token.startswith("[") else str(token)


def subtrees(node: Node, kind: str) -> list[Node]:
    return list(node.find_data(kind)) if isinstance(node, Tree) else []


def amounts_in(node: Node, *names: str) -> list[Node]:
    return [amount for amount in subtrees(node, "amount") if amount.children[0].lower() in names]


def sign_of(token: Token) -> str:
    return {"≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "==": "="}.get(token, str(token))
