"""The claims table: each published claim, its cells if it is a table, and its other readings."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import polars as pl

from knaplab.analysis.claims.estimates import lacks_seeds
from knaplab.analysis.claims.measures import Evidence, NotRun, Side, fitted, measured, taken
from knaplab.analysis.claims.rule import REFUTED, TAIL, judge, overall
from knaplab.analysis.claims.spec import Cell, Choice, Claim
from knaplab.analysis.claims.words import answer, table_answer
from knaplab.analysis.schema import SCHEMAS
from knaplab.model.errors import InputError
from knaplab.model.wording import plural

Row = dict[str, Any]


class Tested(NamedTuple):
    claim: Claim
    sides: list[Side] | None  # None if its runs are absent


def judge_claims(
    claims: Sequence[Claim], evidence: Evidence, not_run: str, choices: Sequence[Choice] = ()
) -> pl.DataFrame:
    """`not_run` is the note for claims whose runs are absent."""
    judging = _Judge(evidence, not_run, choices)
    rows = []
    for number, claim in enumerate(claims):
        try:
            rows += [row | {"number": number, "main": claim.main} for row in judging.rows(claim)]
        except InputError as error:
            raise InputError(f"claim '{claim.claim}': {error}") from None
    return pl.DataFrame(rows, schema=SCHEMAS["claims"])


class _Judge:
    def __init__(self, evidence: Evidence, not_run: str, choices: Sequence[Choice]) -> None:
        self.evidence, self.not_run = evidence, not_run
        settings = evidence.runs.select("solver", "setting", "params").unique().collect()
        params = [json.loads(text) for text in settings["params"]]

        def those(wanted: Iterator[bool]) -> pl.DataFrame:
            return settings.filter(pl.Series(list(wanted), dtype=pl.Boolean))

        self.own = those(not any(c.takes_setting(p) for c in choices) for p in params)
        self.others = [(c, those(c.takes_setting(p) for p in params)) for c in choices]

    def rows(self, claim: Claim) -> Iterator[Row]:
        if claim.untestable:
            yield _stated(claim) | _untested("not testable", claim.untestable)
            return
        cells = list(claim.cells()) or [Cell("", "", claim)]
        tests = [self._test(cell.claim) for cell in cells]
        yield (whole := self._whole(claim, tests))
        if claim.rows:
            for cell, test in zip(cells, tests, strict=True):
                yield self._single(test) | {"row": cell.row, "column": cell.column}
        for choice, settings in self.others:
            again = [self._test_again(test, choice, settings) for test in tests]
            if any(new is not old and new.sides for new, old in zip(again, tests, strict=True)):
                row = self._whole(claim, again) | {"choice": choice.name}
                ran, of = (sum(bool(test.sides) for test in batch) for batch in (again, tests))
                if ran < of and row["verdict"] == "reproduced" != whole["verdict"]:
                    answer = "We cannot tell: what was run again holds, but the rest may fail."
                    row |= {"verdict": "inconclusive", "answer": answer}
                yield row | ({"note": f"{ran} of {of} run again"} if ran < of else {})

    def _test(self, claim: Claim) -> Tested:
        claim = fitted(claim, self.evidence)
        try:
            sides = [measured(claim, where, self.evidence, self.own) for where in claim.sides]
        except NotRun:
            return Tested(claim, None)
        return Tested(claim, sides)

    def _test_again(self, test: Tested, choice: Choice, settings: pl.DataFrame) -> Tested:
        """The same test if the choice does not touch it; not run unless like replaces like."""
        claim, sides = test.claim, []
        if test.sides is None or claim.measure in self.evidence.instances.columns:
            return test
        for where, own in zip(claim.sides, test.sides, strict=True):
            keys = {key for text in taken(where, self.own)["params"] for key in json.loads(text)}
            if keys.isdisjoint(choice.params):
                sides.append(own)
                continue
            try:
                other = measured(claim, where.without(choice.params), self.evidence, settings)
            except NotRun:
                return Tested(claim, None)
            if (other.settings, _names(other)) != (own.settings, _names(own)):
                return Tested(claim, None)
            sides.append(other)
        untouched = all(new is old for new, old in zip(sides, test.sides, strict=True))
        return test if untouched else Tested(claim, sides)

    def _whole(self, claim: Claim, tests: list[Tested]) -> Row:
        if not claim.rows:
            return self._single(tests[0])
        rows = [self._single(test) for test in tests]
        judged = [(t, row["verdict"]) for t, row in zip(tests, rows, strict=True) if "low" in row]
        if not judged:
            return _stated(claim) | _untested(rows[0]["verdict"], rows[0]["note"])
        strict = [  # by Bonferroni, so that a true table is refuted no more often than one cell
            self._single(test, TAIL / len(judged))["verdict"] for test, v in judged if v in REFUTED
        ]
        verdict = overall([v for _, v in judged], [v for v in strict if v in REFUTED])
        names = [f"{row} ({column})" if column else row for row, column, _ in claim.cells()]
        said = table_answer(verdict, list(zip(names, (t.claim for t in tests), rows, strict=True)))
        return _stated(claim) | {"verdict": verdict, "answer": said, "note": ""}

    def _single(self, test: Tested, tail: float = TAIL) -> Row:
        claim = test.claim
        if test.sides is None:
            return _stated(claim) | _untested("not run", self.not_run)
        sides = _on_common_instances(test.sides)
        if not all(side.observed for side in sides):
            return _stated(claim) | _untested("not testable", "no run gave this measure")
        found = judge(claim, [side.observed for side in sides], tail)
        return _stated(claim) | {
            **dict(zip(("reproduced", "low", "high"), found.ours, strict=True)),
            "margin": found.margin,
            "verdict": found.verdict,
            "answer": answer(claim, found),
            "note": _basis(claim, sides),
        }


def _stated(claim: Claim) -> Row:
    kind = "table" if claim.rows else "ordering" if claim.relation else "figure"
    published = None if claim.rows else claim.published
    return {"claim": claim.claim, "source": claim.source, "kind": kind, "published": published}


def _untested(verdict: str, why: str) -> Row:
    return {"verdict": verdict, "note": why, "answer": f"{why[:1].upper()}{why[1:].rstrip('.')}."}


def _names(side: Side) -> set[str]:
    return {one.instance for one in side.observed}


def _on_common_instances(sides: list[Side]) -> list[Side]:
    common = set.intersection(*map(_names, sides))
    if not common:
        return sides
    return [s._replace(observed=[o for o in s.observed if o.instance in common]) for s in sides]


def _basis(claim: Claim, sides: list[Side]) -> str:
    names = set.union(*map(_names, sides))
    seeds = max(len(one.runs) for side in sides for one in side.observed)
    settings = max(side.settings for side in sides)
    unproved = len(names.intersection(name for side in sides for name in side.unproved))
    basis = plural(len(names), "instance") + f", {seeds} seeds" * (seeds > 1)
    basis += f", {settings} settings" * (settings > 1)
    basis += f", {unproved} with no proved optimum" * (unproved > 0)
    if claim.relation is None and seeds == 1 and claim.random is None and not claim.sampled:
        basis += "; if the method draws no random numbers, say 'random: false'"
    elif lacks_seeds(claim, sides[0].observed):
        basis += f"; the paper's {claim.over_seeds} run is of {claim.paper_sample}"
    return basis
