"""A published claim, as a study file states it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import BeforeValidator, Field, FiniteFloat, PositiveInt, model_validator

from knaplab.model.errors import InputError
from knaplab.model.validation import Strict, validated

T = TypeVar("T")
OneOrMore = Annotated[list[T], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]
_MOMENTS = {"at_iterations", "at_iterations_per_item"}


class Where(Strict):
    """Which runs a claim is about."""

    solver: OneOrMore[str] | None = None
    setting: OneOrMore[str] | None = None
    params: dict[str, OneOrMore[Any]] = Field(default={})
    iteration_limit: OneOrMore[int] | None = None
    suite: OneOrMore[str] | None = None
    instance: OneOrMore[str] | None = None
    correlation: OneOrMore[str] | None = None
    items: OneOrMore[int] | None = None
    constraints: OneOrMore[int] | None = None
    at_iterations: PositiveInt | None = None
    at_iterations_per_item: PositiveInt | None = None

    def overlaid(self, other: "Where") -> "Where":
        changes = {key: getattr(other, key) for key in other.model_fields_set}
        if not changes.keys().isdisjoint(_MOMENTS):  # one moment replaces the other kind too
            changes = dict.fromkeys(_MOMENTS) | changes
        same_solver = other.solver in (None, self.solver)
        changes["params"] = (self.params if same_solver else {}) | other.params
        return self.model_copy(update=changes)

    def without(self, params: Mapping[str, Any]) -> "Where":
        kept = {key: values for key, values in self.params.items() if key not in params}
        return self.model_copy(update={"params": kept})

    def takes_setting(self, solver: str, setting: str, params: Mapping[str, Any]) -> bool:
        return (
            (self.solver is None or solver in self.solver)
            and (self.setting is None or setting in self.setting)
            and all(key in params and params[key] in values for key, values in self.params.items())
        )

    def instance_filters(self) -> dict[str, list[Any]]:
        keys = ("suite", "instance", "correlation", "items", "constraints")
        return {key: getattr(self, key) for key in keys if getattr(self, key) is not None}


class Choice(Strict):
    """Another reading of something that the paper leaves open."""

    name: str
    params: dict[str, Any] = Field(min_length=1)

    def takes_setting(self, params: Mapping[str, Any]) -> bool:
        """Whether it is this reading, in those of the parameters that its solver has."""
        shared = self.params.keys() & params.keys()
        return bool(shared) and all(params[key] == self.params[key] for key in shared)


class Heading(Strict, extra="allow"):
    """A row or a column of a published table. Its further keys are those of a claim."""

    name: Annotated[str, BeforeValidator(str)]


class Cell(NamedTuple):
    row: str
    column: str
    claim: "Claim"


class Claim(Strict):
    claim: str
    source: str
    main: bool = False
    published: int | FiniteFloat | None = None
    decimals: int | None = None
    margin: FiniteFloat | None = Field(default=None, gt=0)
    measure: str | None = None
    where: Where = Where()
    than: Where | None = None
    than_figure: FiniteFloat | None = None
    relation: Literal["higher", "lower"] | None = None
    at_iterations: PositiveInt | None = None
    at_iterations_per_item: PositiveInt | None = None
    over_settings: Literal["mean", "best"] = "mean"
    over_seeds: Literal["mean", "best", "worst"] = "mean"
    scale: FiniteFloat = 1
    better: Literal["higher", "lower", "neither"] | None = None
    sampled: bool = False
    random: bool | None = None
    paper_sample: PositiveInt | None = None
    untestable: str | None = None
    rows: list[Heading] = Field(default=[])
    columns: list[Heading] = Field(default=[])

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.untestable:
            return self
        if self.rows or self.columns:
            if not list(self.cells()):
                raise ValueError("a table needs 'rows', with at least one cell that is not null")
            return self
        if self.measure is None:
            raise ValueError("a claim needs 'measure', or 'untestable' with the reason")
        if self.than is not None and self.than_figure is not None:
            raise ValueError("give 'than' or 'than_figure', not both")
        if (self.than is None and self.than_figure is None) != (self.relation is None):
            raise ValueError("an ordering needs both 'than' and 'relation'")
        if self.relation is None and self.published is None:
            raise ValueError("a claim needs either 'published' or 'than'")
        if self.relation and self.published and (self.published > 0) != (self.relation == "higher"):
            raise ValueError(
                "an ordering's 'published' is the paper's difference, 'where' minus 'than'; "
                f"its sign contradicts 'relation: {self.relation}'"
            )
        if self.scale == 0:
            raise ValueError("'scale' cannot be 0")
        if self.direction == "neither" and {self.over_settings, self.over_seeds} != {"mean"}:
            raise ValueError("'best' and 'worst' need 'better: higher' or 'better: lower'")
        return self

    def cells(self) -> Iterator[Cell]:
        """A table's cells: its own keys, overlaid with the row's and then the column's."""
        shared = self.model_dump(exclude_unset=True, exclude={"rows", "columns", "main"})
        columns = self.columns or [Heading(name="")]
        for headings in (self.rows, columns):
            if len({heading.name for heading in headings}) < len(headings):
                raise ValueError("two rows, or two columns, have the same name")
        for row in self.rows:
            keys = dict(row.model_extra or {})
            listed = "published" in keys
            figures = keys.pop("published", None)
            figures = figures if isinstance(figures, list) else [figures]
            if listed and len(figures) != len(columns):
                raise ValueError(
                    f"row '{row.name}' has {len(figures)} figures for {len(columns)} columns"
                )
            for place, column in enumerate(columns):
                if listed and figures[place] is None:
                    continue
                name = ", ".join(filter(None, [row.name, column.name]))
                own = {"claim": f"{self.claim}: {name}"}
                own |= {"published": figures[place]} if listed else {}
                merged = _merged(shared, keys, column.model_extra or {}, own)
                try:
                    yield Cell(row.name, column.name, validated(Claim, merged, f"cell '{name}'"))
                except InputError as error:
                    raise ValueError(str(error)) from None

    @property
    def sides(self) -> list[Where]:
        """The runs measured and, for an ordering, those they are compared with."""
        moments = self.model_dump(include=_MOMENTS, exclude_none=True)
        first = Where(**moments).overlaid(self.where)
        return [first] if self.than is None else [first, first.overlaid(self.than)]

    @property
    def direction(self) -> str:
        measure = self.measure or ""
        if self.better:
            return self.better
        if measure in ("hit", "value") or measure.startswith("above_"):
            return "higher"
        costs = ("gap_", "lp_gap_", "iterations", "seconds", "below_")
        return "lower" if measure.startswith(costs) else "neither"

    @property
    def rounding(self) -> float:
        """Half a unit in the published figure's last digit."""
        printed = -int(Decimal(str(self.published)).as_tuple().exponent)
        return 0.5 * 10.0 ** -(printed if self.decimals is None else self.decimals)


def _merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for key, value in (pair for layer in layers for pair in layer.items()):
        nested = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if nested else value
    return merged
