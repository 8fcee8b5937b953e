"""Numbers that are typed into the page, read as those of a file are."""

from decimal import Decimal

from knaplab.formats.cells.numerals import digits_of, form_of
from knaplab.formats.table.building.amounts import Style, read_amount
from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_TOTAL


def plain(number: str) -> str:
    """A number with a decimal point, so written that it reads back: 1.234 alone may be 1234."""
    return number + "0" * form_of(number).doubtful


def amount(text: str | None, place: str) -> Decimal:
    text = (text or "").strip()
    form = form_of(text)
    if not form.marks:
        found = f"'{text}'" if text else "empty"
        raise InputError(f"{place} is {found}: write a number, such as 1250.5 or 1250,5")
    if form.doubtful:
        whole = form.sign * digits_of(text)
        decimals = plain(f"{Decimal(whole) / 1000:f}").replace(".", form.mark)
        raise InputError(
            f"{place} is '{text}', whose mark may set off thousands or decimals: "
            f"write {whole} or {decimals}"
        )
    return read_amount(place, text, Style(".", ""), allow_negative=True)


def limit(text: str | None, place: str) -> Decimal | None:
    """An empty cell is no limit."""
    return amount(text, place) if (text or "").strip() else None


def whole(text: str | None, place: str) -> int | None:
    number = limit(text, place)
    if number is not None and not (0 <= number < MAX_TOTAL and number == int(number)):
        raise InputError(f"{place} is '{text}': write a whole number, 0 or more")
    return None if number is None else int(number)


def span(least: str | None, most: str | None, place: str) -> tuple[int, int | None]:
    low, high = whole(least, f"“At least” {place}") or 0, whole(most, f"“At most” {place}")
    if high is not None and low > high:
        raise InputError(f"“At least” {place} is {low}, which is above “At most”, {high}")
    return low, high
