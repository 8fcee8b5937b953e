"""What the language needs of a table."""

from decimal import Decimal
from typing import Protocol

from knaplab.language.exact import Exact
from knaplab.model.numbers import Decimals
from knaplab.model.problem import Bools, Floats

Bounds = tuple[Decimal | None, Decimal | None]  # least and most


class Items(Protocol):
    """A column goes by its title, and an item by its position."""

    titles: list[str]
    notes: list[str]  # the account of the reading, to add to

    def columns_called(self, title: str) -> list[str]: ...

    def items_called(self, name: str) -> list[int]: ...

    def names_and_ids(self) -> list[str]: ...

    def place(self, title: str | None, item: int) -> str: ...

    def texts(self, title: str) -> list[str]: ...

    def numbers(self, title: str) -> tuple[Exact, Bools]:
        """And which cells hold one; the others come as 0."""

    def broken(self, title: str) -> Bools:
        """Which cells hold an error, or a formula that was never calculated."""

    def as_aim(self, name: str, numbers: Exact, copies: Floats | None) -> Decimals:
        """In 64 bits, for which floats may be rounded; without `copies`, with room to spare."""

    def as_row(
        self, name: str, numbers: Exact, bounds: Bounds, copies: Floats
    ) -> tuple[Decimals, Bounds]:
        """Likewise, but on the safe side of the bounds."""
