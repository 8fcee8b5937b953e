"""The instance in an LP or MPS file."""

from collections.abc import Collection
from decimal import localcontext

from knaplab.formats.decoding import stem_of
from knaplab.formats.mip.formulation import instance_behind
from knaplab.formats.mip.legend import OBJECTIVE, read_legend
from knaplab.formats.mip.lp import parse_lp
from knaplab.formats.mip.model import Model, Terms
from knaplab.formats.mip.mps import parse_mps
from knaplab.formats.mip.numerals import EXACT_DIGITS, Numerals
from knaplab.formats.mip.translation import instance_of
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.messages import Message
from knaplab.model.questions import Question, Unread
from knaplab.model.wording import listed


def read_model(
    text: str, source: str, kind: str, resources: Collection[str] = ()
) -> tuple[Instance, list[str]]:
    """The instance, and how it was understood. Rows named in `resources` stay resources."""
    try:
        with localcontext(prec=EXACT_DIGITS):
            instance, notes = _instance(text, stem_of(source), kind, resources)
    except InputError as error:
        raise InputError(f"{source}{', ' if str(error)[:5] == 'line ' else ': '}{error}") from None
    doubts = (note for note in notes if isinstance(note, Message))  # those with a remedy
    instance.unread = Unread(tuple(Question("model", source, d.cause, d.remedies) for d in doubts))
    return instance, [note for note in notes if not isinstance(note, Message)]


def _instance(
    text: str, name: str, kind: str, resources: Collection[str]
) -> tuple[Instance, list[str]]:
    legend = read_legend(text)
    model, notes = _parsed(text, kind, Numerals(literal=legend is not None))
    if legend:
        model = legend.applied(model, -1)
        if legend.factors.get(OBJECTIVE, 1) < 0:
            notes = [note for note in notes if "OBJSENSE" not in note]
        if written := instance_behind(model, legend.labels, name):
            return written, notes
    instance, further = instance_of(model, legend.labels if legend else {}, name, resources)
    return instance, notes + further


def _parsed(text: str, kind: str, numerals: Numerals) -> tuple[Model, list[str]]:
    def nonzero(terms: Terms) -> Terms:
        return {column: terms[column] for column in sorted(terms) if terms[column]}

    model, notes = (parse_lp if kind == "lp" else parse_mps)(text, numerals)
    if pairs := [f"{long} as {short}" for long, short in numerals.shortened.items()]:
        notes.append(f"Read floats by their shortest spelling: {listed(pairs, most=2)}")
    rows = [row._replace(terms=nonzero(row.terms)) for row in model.rows]
    model = model._replace(objective=nonzero(model.objective), rows=rows)
    return model, [f"Format: {kind.upper()}", *notes]
