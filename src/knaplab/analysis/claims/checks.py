"""Catching a misspelt claim before any solver runs, since it would only read "not run"."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from knaplab.analysis.claims.measures import check_measure
from knaplab.analysis.claims.spec import Choice, Claim, Where
from knaplab.model.errors import InputError, unknown
from knaplab.suites.catalog import Member


class Setting(NamedTuple):
    """A configuration of a solver that the study will run."""

    solver: str
    label: str
    params: Mapping[str, Any]  # defaults included
    iterations: int | None


def check_claims(
    claims: Sequence[Claim],
    choices: Sequence[Choice],
    settings: Sequence[Setting],
    suites: Mapping[str, Sequence[Member]],
    source: str,
) -> None:
    members = [member for suite in suites.values() for member in suite]
    valid: dict[str, set[Any]] = {
        "solver": {setting.solver for setting in settings},
        "setting": {setting.label for setting in settings},
        "params": {key for setting in settings for key in setting.params},
        "suite": set(suites),
        "instance": {member.name for member in members},
        "correlation": {member.correlation for member in members},
        "items": {member.items for member in members},
        "constraints": {member.constraints for member in members},
    }
    for index, choice in enumerate(choices):
        taken = [s.params for s in settings if choice.takes_setting(s.params)]
        if not choice.params.keys() <= set().union(*taken):
            raise InputError(
                f"{source}: choices[{index}] ('{choice.name}'): "
                "no entry in 'solvers' has these params"
            )
    own = [s for s in settings if not any(c.takes_setting(s.params) for c in choices)]
    for index, whole in enumerate(claims):
        cells = [] if whole.untestable else [cell.claim for cell in whole.cells()] or [whole]
        for claim, where in [(cell, side) for cell in cells for side in cell.sides]:
            try:
                check_measure(str(claim.measure), where)
                _check_where(where, valid, own)
            except InputError as error:
                raise InputError(f"{source}: claims[{index}] ('{claim.claim}'): {error}") from None


def _check_where(where: Where, valid: dict[str, set[Any]], settings: Sequence[Setting]) -> None:
    for key, choices in valid.items():
        for value in getattr(where, key) or ():
            if value not in choices:
                kind = "parameter" if key == "params" else key
                raise InputError(unknown(kind, value, map(str, choices)))
    taken = [s for s in settings if where.takes_setting(s.solver, s.label, s.params)]
    if not taken:
        raise InputError(
            "no entry in 'solvers' has this solver, setting and params together, "
            "apart from those of 'choices'"
        )
    limits = {setting.iterations for setting in taken}
    for limit in where.iteration_limit or ():
        if limit not in limits:
            raise InputError(unknown("iteration_limit", limit, map(str, limits - {None})))
