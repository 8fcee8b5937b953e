"""Rewrite what each page in docs/papers says of its runs: python -m benchmarks.claims [RESULTS]"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from benchmarks.common import ROOT
from knaplab.analysis.claims import views as claim_views
from knaplab.analysis.claims.words import MOST_LISTED, plain_answer, resolution, with_interval
from knaplab.analysis.results import Study, load_study
from knaplab.model.figures import amount

OPENING, DETAILS = "## Main claims\n", "## Further claims\n"
MARKS = {"reproduced": "✓", "inconclusive": "?", "not run": "–"}


def main_claims(study: Study) -> Iterator[str]:
    yield OPENING
    yield from map(answered, claim_views.opening(study.claims).iter_rows(named=True))
    yield (
        f"\nFrom the {study.provenance.protocol} protocol, by [one rule](../studies.md#verdicts). "
        "Brackets hold 95 % intervals.\n\n"
    )


def answered(claim: dict[str, Any]) -> str:
    """The answer and how it depends on our reading, and on a line below what it rests on."""
    if claim["reproduced"] is None and claim["kind"] != "table":
        return f"- {claim['claim']} ({claim['source']}): {claim['verdict']}. {claim['answer']}"
    plain = plain_answer(claim["answer"])
    said = f"{plain} {claim.get('dependence', '')}".rstrip()
    basis = claim["answer"].removeprefix(plain).strip()
    stated = f"- **{claim['claim']}** ({claim['source']})."
    return f"{stated} {said}" + f"<br><sub>{basis}</sub>" * bool(basis)


def details(study: Study) -> Iterator[str]:
    yield DETAILS
    yield "<details><summary>Published → ours: ✓ reproduced, ? inconclusive, – not run</summary>\n"
    for table, cells in claim_views.tables(study.claims):
        if not table["main"] or cells.height > MOST_LISTED:  # or its answer has given the figures
            differences = ", as differences" * ("ordering" in cells["kind"])
            yield from (
                f"**{table['claim']}** ({table['source']}{differences})\n",
                *grid(cells),
                "",
            )
    yield from map(answered, claim_views.further(study.claims).iter_rows(named=True))
    yield "</details>\n"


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


def rewritten(page: str, study: Study) -> str:
    """The page's own words stay: those before the main claims, and the sections between."""
    introduction, _, rest = page.partition(OPENING)
    method = rest[rest.index("\n## ") + 1 :].partition(DETAILS)[0]
    return introduction + "\n".join(main_claims(study)) + method + "\n".join(details(study))


if __name__ == "__main__":
    results = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "results"
    for path in sorted((ROOT / "docs/papers").glob("*.md")):
        found = load_study(results / path.stem)
        if found.provenance.failures or claim_views.is_by_earlier_rule(found.claims):
            sys.exit(f"{found.folder}: run this study again first")
        path.write_text(rewritten(path.read_text("utf-8"), found), "utf-8")
        print(path.relative_to(ROOT), claim_views.summary(found.claims))
