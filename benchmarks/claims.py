"""Rewrite what each page in docs/papers says of its runs: python -m benchmarks.claims [RESULTS]"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from benchmarks.common import ROOT
from knaplab.analysis import claim_views
from knaplab.analysis.claim_words import resolution, tally, with_interval
from knaplab.analysis.results import Study, load_study
from knaplab.analysis.words import amount

OPENING, DETAILS = "## Main claims\n", "## All claims\n"
MARKS = {"reproduced": "✓", "inconclusive": "?", "not run": "–"}


def main_claims(study: Study) -> Iterator[str]:
    yield OPENING
    for claim in claim_views.opening(study.claims).iter_rows(named=True):
        yield f"- **{claim['claim']}** ({claim['source']}).  "
        yield f"  {claim['answer']} {claim['dependence']}".rstrip()
    yield (
        f"\nBrackets hold 95 % intervals. [One rule](../studies.md#verdicts) judges the runs of the"
        f"\n{study.about['protocol']} protocol: `snakemake --cores 2 --config studies={study.name}"
        f"{' protocol=full' * (study.about['protocol'] == 'full')}`.\n\n"
    )


def details(study: Study) -> Iterator[str]:
    claims = study.claims
    yield DETAILS
    yield "A cell reads published → ours: ✓ reproduced, ? inconclusive, – not run.\n"
    for table, cells in claim_views.tables(claims):
        leads = " Differences." * ("ordering" in cells["kind"])
        title = f"{table['claim']} ({table['source']}): {tally(cells['verdict'])}.{leads}"
        yield from folded(title, grid(cells))
    readings = claim_views.readings(claims).filter(
        pl.col("main") | (pl.col("verdict") != pl.col("own_verdict"))
    )
    if readings.height:
        rows = readings.select("choice", "claim", "answer").rows()
        yield from folded("Under other readings", markdown(["with", "claim", "answer"], rows))
    rest = claim_views.further(claims)
    rows = rest.select(pl.format("{} ({})", "claim", "source"), "verdict", "answer").rows()
    yield from folded("Further claims", markdown(["claim", "verdict", "answer"], rows))


def grid(cells: pl.DataFrame) -> Iterator[str]:
    columns, rows = (cells[key].unique(maintain_order=True) for key in ("column", "row"))
    texts = {(cell["row"], cell["column"]): text(cell) for cell in cells.iter_rows(named=True)}
    lines = [[row, *(texts.get((row, column), "") for column in columns)] for row in rows]
    return markdown(["", *columns], lines)


def text(cell: dict[str, Any]) -> str:
    parts = [] if cell["published"] is None else [amount(cell["published"])]
    if cell["reproduced"] is not None:
        parts.append(with_interval(cell["reproduced"], cell["low"], cell["high"], resolution(cell)))
    return f"{' → '.join(parts)} {MARKS.get(cell['verdict'], cell['verdict'])}"


def markdown(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for row in (headings, ["---"] * len(headings), *rows):
        yield f"| {' | '.join(row)} |"


def folded(title: str, lines: Iterable[str]) -> Iterator[str]:
    yield from (f"<details><summary>{title}</summary>\n", *lines, "</details>\n")


def rewritten(page: str, study: Study) -> str:
    """The page's own words stay: those before the main claims, and the sections between."""
    introduction, _, rest = page.partition(OPENING)
    method = rest[rest.index("\n## ") + 1 :].partition(DETAILS)[0]
    return introduction + "\n".join(main_claims(study)) + method + "\n".join(details(study))


if __name__ == "__main__":
    results = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "results"
    for path in sorted((ROOT / "docs/papers").glob("*.md")):
        found = load_study(results / path.stem)
        if found.about["failures"] or claim_views.is_by_earlier_rule(found.claims):
            sys.exit(f"{found.folder}: run this study again first")
        path.write_text(rewritten(path.read_text("utf-8"), found), "utf-8")
        print(path.relative_to(ROOT), claim_views.summary(found.claims))
