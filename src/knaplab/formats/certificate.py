"""A small file that lets anyone check a selection against its instance, in exact integers."""

import json
from decimal import Decimal
from itertools import repeat
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from knaplab.formats.decoding import decode, read_bytes
from knaplab.formats.saving import save
from knaplab.model.check import audit, later_values, with_least_excess
from knaplab.model.clauses import clauses_of, holds, in_words
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance, later_aims, table_items, user_counts
from knaplab.model.limits import MAX_TOTAL
from knaplab.model.numbers import to_text
from knaplab.model.problem import Ints
from knaplab.model.statement import understood
from knaplab.model.validation import validated

FORMAT = "knaplab-certificate"
# 2 adds `problem`, and 3 `assigned` and `aims`. Each is written in the lowest that holds it.
VERSION = 3
_Positive = Annotated[int, Field(ge=1, le=MAX_TOTAL)]

PLAIN_NUMBER = r"^-?[0-9]+(\.[0-9]+)?$"  # values are text, which no JSON reader rounds


class Certificate(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    instance: str
    digest: str = Field(pattern="^[0-9a-f]{64}$")
    value: str = Field(pattern=PLAIN_NUMBER)
    items: list[_Positive]  # positions in the instance, counted from 1
    copies: list[_Positive] | None = None  # of each of `items`; absent if all are 1
    assigned: dict[str, list[str]] | None = None  # for each `assign`, the choice of each of `items`
    aims: list[Annotated[str, Field(pattern=PLAIN_NUMBER)]] | None = None  # if there are several
    solver: str | None = None
    seed: int | None = None
    problem: list[str] | None = None  # its rules in words; `digest` is what binds them

    def to_json(self) -> str:
        version = 3 if self.assigned or self.aims else 2 if self.problem else 1
        fields = {"format": FORMAT, "version": version, **self.model_dump(exclude_none=True)}
        lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
        return "{\n" + ",\n".join(lines) + "\n}\n"


class Verdict(NamedTuple):
    value: str | None  # recomputed; None if the selection is not one of this instance
    faults: list[str]  # none if the certificate holds


def certify(
    instance: Instance, counts: Any, solver: str | None = None, seed: int | None = None
) -> Certificate:
    """Certify a feasible selection: booleans, or the copies chosen of each item."""
    counts = np.asarray(counts, np.int64)
    if counts.shape != (instance.items,):
        raise InputError(f"{instance.name} has {instance.items} items, the selection {counts.size}")
    aims, faults = _checked(instance, counts)
    if faults:
        raise InputError(f"{instance.name}: the selection is not feasible: {faults[0]}")
    positions, _, copies, assigned = instance.picks(counts)
    further_rules = instance.form != "plain" or instance.excluded.any() or instance.stated
    return Certificate(
        instance=instance.name,
        digest=instance.digest,
        value=aims[0],
        items=[position + 1 for position in positions],
        copies=copies if max(copies, default=1) > 1 else None,
        assigned=assigned or None,
        aims=aims if later_aims(instance) else None,
        solver=solver,
        seed=None if seed is None else int(seed),
        problem=understood(instance) if further_rules else None,
    )


def verify(certificate: Certificate, instance: Instance) -> Verdict:
    """Check feasibility and value. Whether a better selection exists is not certified."""
    if certificate.digest != instance.digest:
        fault = (
            f"it is for other numbers than those of '{instance.name}' "
            f"(digest {certificate.digest[:12]}, not {instance.digest[:12]})"
        )
        stated = understood(instance)
        if missing := [line for line in certificate.problem or () if line not in stated]:
            fault += (
                f"; its rules differ, so give the flags or rules that say: {' / '.join(missing)}"
            )
        return Verdict(None, [fault])
    if faults := _list_faults(certificate, table_items(instance)):
        return Verdict(None, faults)
    try:
        aims, broken = _checked(instance, _counts(certificate, instance))
    except InputError as error:
        return Verdict(None, [str(error)])
    if Decimal(aims[0]) != Decimal(certificate.value):
        faults.append(f"it states the value {certificate.value}, but its items are worth {aims[0]}")
    if certificate.aims and [*map(Decimal, certificate.aims)] != [*map(Decimal, aims)]:
        claimed, found = ", ".join(certificate.aims), ", ".join(aims)
        faults.append(f"it states the aims {claimed}, but its items come to {found}")
    return Verdict(aims[0], broken + faults)


def _checked(instance: Instance, counts: Ints) -> tuple[list[str], list[str]]:
    """The value of each aim, and the rules that are broken."""
    value, loads, faults = audit(instance, counts := with_least_excess(instance, counts))
    if faults and instance.stated:
        broken = (c for c in clauses_of(instance) if not holds(instance, c, counts, loads))
        said = dict.fromkeys(in_words(instance, clause) for clause in broken)
        faults = [f"it breaks the rule {rule}" for rule in said] or faults
    aims = [(value, instance.scaled.profit_places), *later_values(instance, counts)]
    return [to_text(*aim) for aim in aims], faults


def _counts(certificate: Certificate, instance: Instance) -> Ints:
    counts = np.zeros(instance.items, np.int64)
    items, stated = np.array(certificate.items, np.int64) - 1, instance.stated
    assigned = certificate.assigned or {}
    if assigned.keys() != (stated.assigned if stated else {}).keys():
        raise InputError("what it assigns is not what the rules assign")
    if not stated:
        counts[items] = certificate.copies or 1
        return counts
    available = user_counts(instance, instance.quantities)
    origin = stated.origin[: len(available)].tolist()
    known = {key: at for at, key in enumerate(zip(origin, *stated.assigned.values(), strict=True))}
    keys = zip(items.tolist(), *map(assigned.get, stated.assigned), strict=True)
    for key, copies in zip(keys, certificate.copies or repeat(1), strict=False):
        name = stated.names[key[0]]
        if key not in known:
            raise InputError(f"'{name}' cannot take {', '.join(key[1:])}")
        if copies > available[known[key]]:
            raise InputError(f"{copies} of '{name}' chosen but {available[known[key]]} available")
        counts[known[key]] = copies
    further = np.arange(len(available), len(stated.origin))
    firsts = stated.stands_for[further]
    counts[further], counts[firsts] = np.maximum(counts[firsts] - 1, 0), counts[firsts] > 0
    counts[len(stated.origin) :] = instance.required[len(stated.origin) :]
    return counts


def _list_faults(certificate: Certificate, items: int) -> list[str]:
    chosen, copies = certificate.items, certificate.copies
    if max(chosen, default=0) > items:
        return [f"it lists item {max(chosen)}, but the instance has {items}"]
    if len(set(chosen)) < len(chosen):
        return ["it lists an item twice"]
    if copies is not None and len(copies) != len(chosen):
        return [f"it lists {len(chosen)} items, but copies for {len(copies)}"]
    if any(len(choices) != len(chosen) for choices in (certificate.assigned or {}).values()):
        return [f"it lists {len(chosen)} items, but does not assign as many"]
    return []


def write_certificate(path: Path, certificate: Certificate) -> None:
    save(path, certificate.to_json().encode())


def read_certificate(path: Path) -> Certificate:
    text, _ = decode(read_bytes(path), str(path))
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not a certificate, or a damaged one ({error})") from None
    if not isinstance(fields, dict) or fields.pop("format", None) != FORMAT:
        raise InputError(f"{path}: not a certificate (its 'format' is not '{FORMAT}')")
    version = fields.pop("version", None)
    if type(version) is not int or version < 1:
        raise InputError(f"{path}: 'version' must be a whole number, 1 or more")
    if version > VERSION:
        raise InputError(
            f"{path}: certificate version {version} is newer than this knaplab, which reads up "
            f"to version {VERSION}; upgrade knaplab"
        )
    return validated(Certificate, fields, str(path))
