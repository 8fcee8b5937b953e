"""Do the papers hold up?"""

from collections.abc import Mapping, Sequence

import polars as pl

from knaplab.analysis.claims import views as claim_views
from knaplab.analysis.claims import words as claim_words
from knaplab.analysis.results import Study
from knaplab.charts.blocks import Block, Column, Table, Text
from knaplab.model.figures import amount

EARLIER_RULE = (
    "These verdicts were stored by an earlier rule, which called a figure reproduced whenever "
    "it lay in our interval, however wide. Run the workflow again to renew them."
)
_VERDICT = Column("verdict", "Verdict", look="verdict")
_ANSWERS = [Column("stated", "Claim", look="prose"), _VERDICT]
_STATED = pl.format("{} ({})", "claim", pl.col("source").fill_null("no source"))


def blocks(study: Study, verdicts: Sequence[str] = ()) -> list[Block]:
    """The main claims, and then the rest: all, or those with these verdicts."""
    return [*main_claims(study), *details(study, verdicts)]


def main_claims(study: Study) -> list[Block]:
    paper = [Text([study.provenance.paper], "finding")] if study.provenance.paper else []
    if claim_views.is_by_earlier_rule(study.claims):
        return [*paper, Text([EARLIER_RULE], "caution")]
    caption = (
        f"{claim_views.summary(study.claims)} Brackets hold 95 % intervals. Each claim is judged "
        "on the runs that it names, so no filter of runs applies."
    )
    title = "Main claims" if study.claims["main"].any() else "Claims"
    shown = claim_views.opening(study.claims).with_columns(
        answer=pl.concat_str("answer", "dependence", separator=" ").str.strip_chars()
    )
    return [*paper, _answers(title, caption, shown, folded=False)]


def details(study: Study, verdicts: Sequence[str] = ()) -> list[Block]:
    def wanted(rows: pl.DataFrame) -> pl.DataFrame:
        return rows.filter(pl.col("verdict").is_in(verdicts)) if verdicts else rows

    claims, folded = study.claims, not verdicts
    if claim_views.is_by_earlier_rule(claims):
        named = wanted(claims).with_columns(row=_STATED)
        return [_cells("Published beside ours", claim_views.summary(claims), named, False)]
    readings = wanted(claim_views.readings(claims)).with_columns(
        claim=pl.format("With {}: {}", "choice", "claim")
    )
    further = wanted(claim_views.further(claims))
    found = [
        _answers("Open choices", "Claims judged again under other readings.", readings, folded),
        *(
            _cells(f"{place}. {table['claim']}", _caption(table, cells), wanted(cells), folded)
            for place, (table, cells) in enumerate(claim_views.tables(claims), 1)
        ),
        _answers("Further claims", f"{claim_words.tally(further['verdict'])}.", further, folded),
    ]
    return [table for table in found if table.frame.height]


def tally(claims: Mapping[str, pl.DataFrame]) -> Table:
    """How each study's claims fared."""
    rows = [(name, claim_views.summary(table)) for name, table in claims.items()]
    frame = pl.DataFrame(rows, ["study", "verdicts"], orient="row")
    columns = [Column("study", "Study"), Column("verdicts", "Verdicts")]
    return Table("Verdicts by paper", "", frame, columns)


def _answers(title: str, caption: str, claims: pl.DataFrame, folded: bool) -> Table:
    columns = [*_ANSWERS, Column("answer", "Answer", look="prose")]
    return Table(title, caption, claims.with_columns(stated=_STATED), columns, folded=folded)


def _caption(table: Mapping[str, str], cells: pl.DataFrame) -> str:
    differences = " Each figure is a difference." * ("ordering" in cells["kind"])
    return f"{table['source']}: {claim_words.tally(cells['verdict'])}.{differences}"


def _cells(title: str, caption: str, cells: pl.DataFrame, folded: bool) -> Table:
    figures = {"reproduced": "Ours", "low": "Interval from", "high": "to", "margin": "Margin"}
    columns = [
        Column("row", "Row"),
        *([Column("column", "Column")] if any(cells["column"]) else []),
        _VERDICT,
        Column("published", "Published", amount),
        *(Column(field, heading, claim_words.rounded) for field, heading in figures.items()),
        Column("note", "Based on"),
    ]
    return Table(title, caption, cells, columns, folded=folded)
