"""Pydantic's errors, reworded to name the place, the cause and the nearest valid choice."""

import re
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from knaplab.model.errors import InputError, unknown

Model = TypeVar("Model", bound=BaseModel)


class Strict(BaseModel):
    """Refuses a key that it does not know, and never changes."""

    model_config = ConfigDict(extra="forbid", frozen=True)


def validated(model: type[Model], data: Any, where: str, kind: str = "key") -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A misspelt key also makes the right one missing, so it is told first.
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(f"{where}: {_explain(model, faults[0], kind)}") from None


def _explain(model: type[BaseModel], fault: Any, kind: str) -> str:
    path = list(fault["loc"])
    if fault["type"] == "extra_forbidden":
        key = path.pop()
        cause = unknown(kind, key, _keys_at(model, path))
    elif fault["type"] == "literal_error":
        cause = unknown("value", fault["input"], re.findall("'(.*?)'", fault["ctx"]["expected"]))
    elif fault["type"] == "missing":
        cause = f"the {kind} '{path.pop()}' is missing"
    elif fault["type"] == "value_error":
        cause = str(fault["ctx"]["error"])
    else:
        cause = f"{fault['msg'][0].lower()}{fault['msg'][1:]}, not {fault['input']!r}"
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return f"{place.lstrip('.')}: {cause}" if place else cause


def _keys_at(model: type[BaseModel], path: list[Any]) -> list[str]:
    for step in path:
        if step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
