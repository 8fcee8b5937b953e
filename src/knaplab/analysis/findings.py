"""What a comparison shows, and what its reader must know, in computed sentences."""

from dataclasses import asdict

import numpy as np
import polars as pl
from scipy import special

from knaplab.analysis.breakdown import budgets
from knaplab.analysis.claims import views as claim_views
from knaplab.analysis.comparison import Comparison
from knaplab.analysis.results import Study
from knaplab.analysis.significance import ALPHA, Paired
from knaplab.analysis.words import class_name, p_equals, proof_credit, share
from knaplab.model.figures import duration, number
from knaplab.model.problem import Floats
from knaplab.model.wording import listing, plural

AS_GOOD_SHARE, AS_GOOD_POINTS = 0.1, 0.01
_REFERENCES = {
    "optimal": "the optimum on {}",
    "best-known": "the best published value on {}",
    "best-seen": "the best value seen here, which may fall short of the optimum, on {}",
}


def findings(comparison: Comparison) -> list[str]:
    claims = comparison.study.claims
    tally = claim_views.summary(claims) if claims.height else ""
    return [sentence for sentence in (_leader(comparison), _lead(comparison), tally) if sentence]


def rivals(comparison: Comparison) -> list[str]:
    """The settings that the leader is not shown to beat, in the leaderboard's order."""
    leader, *rest = comparison.settings
    differing = comparison.ranking.pairs.filter("differs")
    effect = pl.col("rank_biserial")
    beaten = {
        *differing.filter(effect > 0, first=leader)["second"],
        *differing.filter(effect < 0, second=leader)["first"],
    }
    return [setting for setting in rest if setting not in beaten]


def equals_of_leader(comparison: Comparison) -> list[str]:
    """The settings that are shown to be as good as the leader; a lack of evidence is not enough.

    With 95 % confidence for all of them together, such a setting ends behind the leader on at
    most AS_GOOD_SHARE of the instances, and its mean gap is at most AS_GOOD_POINTS larger.
    """
    leader, *rest = comparison.settings
    grouped = comparison.cells.sort("instance").group_by("setting").agg("gap")
    gaps = {setting: np.array(values) for setting, values in grouped.rows()}
    total, confidence = len(gaps[leader]), 1 - ALPHA / max(len(rest), 1)

    def as_good(behind: Floats) -> bool:
        losses = int((behind > 0).sum())
        if not special.betaincinv(losses + 1, total - losses, confidence) <= AS_GOOD_SHARE:
            return False
        error = behind.std(ddof=1) / np.sqrt(total)
        return bool(
            behind.mean() + special.stdtrit(total - 1, confidence) * error <= AS_GOOD_POINTS
        )

    return [setting for setting in rest if as_good(gaps[setting] - gaps[leader])]


def paired_verdict(first: str, second: str, result: Paired) -> str:
    if not result.wins and not result.losses:
        return f"{first} and {second} have the same gap on every instance."
    test = f"Wilcoxon’s signed-rank test, {p_equals(result.p)}"
    if result.p >= ALPHA:
        return f"These instances show no significant difference between the two ({test})."
    winner, loser = (first, second) if result.rank_biserial > 0 else (second, first)
    verdict = f"{winner} tends to leave a smaller gap than {loser} ({test})."
    if result.rank_biserial * result.difference > 0:
        verdict += " Its mean gap is larger all the same: it loses less often, but by more."
    return verdict


def scope(comparison: Comparison) -> str:
    """What is compared, and against what."""
    statuses = dict(comparison.instances["reference_status"].value_counts().rows())
    kinds = [
        text.format("all of them" if len(statuses) == 1 else f"{statuses[status]:,}")
        for status, text in _REFERENCES.items()
        if status in statuses
    ]
    lp = comparison.filters.baseline == "lp"
    measured = "Gaps are to the LP bound; hits are" if lp else "Gaps and hits are"
    settings, solvers = len(comparison.settings), comparison.cells["solver"].n_unique()
    variants = f"{settings} settings of " * (settings > solvers)
    return (
        f"{variants}{plural(solvers, 'solver')}, "
        f"{plural(int(comparison.cells['runs'].sum()), 'run')}, "
        f"{plural(comparison.instances.height, 'instance')}. "
        f"{measured} measured against {listing(kinds)}."
        f"{proof_credit(comparison.instances['proved_by'].to_list())}"
    )


def source(subject: Comparison | Study) -> str:
    """Where a chart's or a table's numbers come from."""
    study = subject.study if isinstance(subject, Comparison) else subject
    version = f"knaplab {study.provenance.version or ''}".strip()
    said = f"Study '{study.name}' ({study.title}), {version}."
    if isinstance(subject, Study):
        return said
    filters = asdict(subject.filters)
    kept = [
        f"{name} {listing([class_name(str(value)) for value in filters[name]])}"
        for name in ("suites", "classes", "items", "constraints")
        if filters[name]
    ]
    limits = listing(sorted(set(budgets(subject.cells).values())))
    return f"{said} {scope(subject)} Budget: {limits}." + f" Only {'; '.join(kept)}." * bool(kept)


def cautions(comparison: Comparison) -> list[str]:
    """Whatever limits this comparison."""
    said = []
    if comparison.dropped:
        said.append(
            f"Left out: {plural(comparison.dropped, 'instance')} that not all of these solvers ran."
        )
    if comparison.left_out:
        said.append(
            f"Left out, since they did not run all of these instances: "
            f"{listing(comparison.left_out)}. Choose a suite or solvers to see them."
        )
    if comparison.unmeasured:
        lacking = {"optimum": "proved optimum", "lp": "LP gap", "reference": "reference value"}
        said.append(
            f"Left out: {plural(comparison.unmeasured, 'instance')} with no "
            f"{lacking[comparison.filters.baseline]}."
        )
    empty = comparison.runs("setting", "status").filter(status="unknown")
    if tallies := empty.group_by("setting", maintain_order=True).len().rows():
        said.append(
            "Runs that ended with no selection count as misses, with a gap of at least 100 %: "
            f"{listing([f'{runs:,} of {setting}' for setting, runs in tallies])}."
        )
    if len(comparison.cpus) > 1:
        said.append(
            f"These runs come from different CPUs ({listing(comparison.cpus)}), so times, and "
            "results under a time limit, are not comparable."
        )
    above = comparison.cells.filter(pl.col("above_best_known") > 0)
    if above.height:
        said.append(
            f"Above the best known value: {plural(int(above['above_best_known'].sum()), 'run')} on "
            f"{listing(sorted(above['instance'].unique()))}. Check the certificate and the "
            "recent literature before claiming a record."
        )
    return said


def reference_notes(instances: pl.DataFrame) -> list[str]:
    """The caveats on reference values, such as those taken second-hand."""
    noted = instances.filter(pl.col("reference_note").str.len_chars() > 0)
    notes = noted.group_by("reference_note", maintain_order=True).len()
    return [f"Reference of {plural(number, 'instance')}: {note}" for note, number in notes.rows()]


def failures(study: Study) -> list[str]:
    return [
        f"{job.setting} failed, and its runs are missing: {job.cause} (log: {job.log})"
        for job in study.provenance.failures
    ]


def _leader(comparison: Comparison) -> str:
    best = comparison.scores.row(0, named=True)
    equals = comparison.scores.filter(gap=best["gap"])["setting"].to_list()
    gap = f"mean gap to the {comparison.baseline}"
    if len(comparison.settings) == 1:
        opening = f"{equals[0]} has a {gap} of {number(best['gap'])} %. It"
    elif len(equals) == 1:
        opening = f"{equals[0]} has the least {gap}, {number(best['gap'])} %. It"
    else:
        opening = (
            f"{listing(equals)} share the least {gap}, {number(best['gap'])} %. "
            f"The fastest of them, {equals[0]},"
        )
    return (
        f"{opening} reaches the {comparison.target} in {share(best['hit_percent'])} % of runs "
        f"and takes {duration(best['seconds'])} a run."
    )


def _lead(comparison: Comparison) -> str:
    leader, *rest = comparison.settings
    if not rest:
        return ""
    close, test = rivals(comparison), "Wilcoxon’s test with Holm’s correction, at 5 %"
    if not close:
        margin = comparison.scores["gap"][1] - comparison.scores["gap"][0]
        return (
            f"Its lead over every other solver is significant ({test}). "
            f"The next, {rest[0]}, is {number(margin)} percentage points behind."
        )
    if len(close) == len(rest):
        return f"These instances do not show that {leader} beats any other solver ({test})."
    return (
        f"{leader} is significantly better than {len(rest) - len(close)} of the other "
        f"{len(rest)}, but not than {listing(close)} ({test})."
    )
