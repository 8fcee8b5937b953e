"""The instance in an LP or MPS file."""

from collections.abc import Collection
from pathlib import PurePath

from knaplab.formats.mip.formulation import instance_behind
from knaplab.formats.mip.legend import OBJECTIVE, read_legend
from knaplab.formats.mip.parsing import parse_model
from knaplab.formats.mip.translation import instance_of
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance


def read_model(
    text: str, source: str, kind: str, resources: Collection[str] = ()
) -> tuple[Instance, list[str]]:
    """The instance, and how it was understood. Rows named in `resources` stay resources."""
    name, legend = PurePath(source).stem, read_legend(text)
    try:
        model, notes = parse_model(text, kind, literal=legend is not None)
        notes.insert(0, f"Format: {kind.upper()}, read through HiGHS")
        if legend:
            model = legend.applied(model, -1)
            if legend.factors.get(OBJECTIVE, 1) < 0:
                notes = [note for note in notes if "OBJSENSE" not in note]
            if written := instance_behind(model, legend.labels, name):
                return written, notes
        instance, further = instance_of(model, legend.labels if legend else {}, name, resources)
    except InputError as error:
        raise InputError(f"{source}{', ' if str(error)[:5] == 'line ' else ': '}{error}") from None
    return instance, notes + further
