import math

import polars as pl
import pytest
from pytest import approx

from knaplab import InputError
from knaplab.analysis import breakdown, findings
from knaplab.analysis.comparison import Filters, class_order, compare

TWO = {"a": {"i": [100, 98], "j": [97]}, "b": {"i": [100, 100], "j": [90]}}


def test_scores_weigh_instances_equally_and_count_failed_runs(study_of):
    a, b = breakdown.leaderboard(compare(study_of(TWO))).iter_rows(named=True)
    assert (a["setting"], a["gap"], a["worst_gap"], a["hit_percent"]) == ("a", 2, 3, 25)
    # On i, a spends 2 s and 4 s for half a hit a run; on j, 4 s for none.
    assert (a["expected_seconds"], a["expected_iterations"]) == (14, 140)
    assert (b["place"], b["gap"], b["hit_percent"], b["rank"]) == (2, 5, 50, 1.5)


def test_without_a_hit_the_expected_time_is_infinite(study_of):
    assert compare(study_of({"a": {"i": [99]}})).scores["expected_seconds"][0] == math.inf


def test_the_order_of_seeds_breaks_no_tie(study_of):
    values = [99.9, 99.3, 97.1, 93.7]
    study = study_of({"a": {"i": values}, "b": {"i": values[::-1]}})
    assert breakdown.leaderboard(compare(study))["place"].to_list() == [1, 1]


def test_each_baseline_is_used_and_named(study_of):
    study = study_of(TWO, reference_status=["optimal", "best-seen"])
    known, proved, lp = (
        compare(study, Filters(baseline=b)) for b in ("reference", "optimum", "lp")
    )
    assert (known.baseline, proved.baseline, lp.baseline) == (
        "best known value",
        "optimum",
        "LP bound",
    )
    assert "the optimum on 1 and the best value seen here" in findings.scope(known)
    assert proved.scores.select("setting", "gap").rows() == [("b", 0), ("a", 1)]
    assert findings.cautions(proved) == ["Left out: 1 instance with no proved optimum."]
    assert lp.scores["gap"].to_list() == approx([21.6, 24])


def test_only_shared_instances_are_compared(study_of):
    comparison = compare(study_of({"a": {"i": [90], "j": [100]}, "b": {"i": [92]}}))
    assert comparison.scores.select("setting", "gap").rows() == [("b", 8), ("a", 10)]
    assert comparison.runs("instance")["instance"].to_list() == ["i", "i"]
    assert "1 instance that not all" in findings.cautions(comparison)[0]


def test_a_setting_on_other_instances_is_left_out_unless_asked_for(study_of):
    study = study_of({**TWO, "c": {"k": [100]}}, suite=["s", "s", "t"])
    comparison = compare(study)
    assert (comparison.settings, comparison.left_out) == (["a", "b"], ("c",))
    assert "these instances: c." in findings.cautions(comparison)[1]
    assert compare(study, Filters(suites=("t",))).settings == ["c"]
    with pytest.raises(InputError, match="no instance in common"):
        compare(study, Filters(settings=("a", "c")))
    with pytest.raises(InputError, match="No run matches"):
        compare(study, Filters(items=(7,)))


def test_cpus_records_and_second_hand_references_are_flagged(study_of):
    values = {"a": {"i": [101], "j": [99]}, "b": {"i": [100], "j": [99]}}
    study = study_of(values, {"cpu": "setting"}, reference_note=["as quoted by X", ""])
    cpus, record = findings.cautions(compare(study))
    assert "different CPUs (a and b)" in cpus
    assert record.startswith("Above the best known value: 1 run on i.")
    assert findings.cautions(compare(study, Filters(settings=("b",)))) == []
    assert findings.reference_notes(study.instances) == ["Reference of 1 instance: as quoted by X"]


@pytest.mark.parametrize(
    ("instances", "said"),
    [(5, "do not show that a beats"), (6, "every other solver is significant")],
)
def test_a_lead_is_called_significant_only_when_it_is(study_of, instances, said):
    # Winning all of n has p = 2 / 2**n: 0.0625 for five, 0.03125 for six.
    names = [f"i{k}" for k in range(instances)]
    study = study_of({"a": {n: [100] for n in names}, "b": {n: [99] for n in names}})
    assert said in findings.findings(compare(study))[1]


def test_classes_their_order_and_their_winners(study_of):
    study = study_of(TWO, correlation=["r=-0.50", "weak"], measured_correlation=[-0.52, 0.46])
    comparison = compare(study)
    assert class_order(study.instances) == ["weak", "r=-0.50"]
    winners = breakdown.class_winners(comparison).select("correlation", "setting", "gap")
    assert winners.rows() == [("r=-0.50", "b", 0), ("weak", "a", 3)]


def test_a_split_into_many_sizes_is_banded(study_of):
    study = study_of({"a": {f"i{k}": [100 - k] for k in range(7)}}, items=range(10, 80, 10))
    parts = breakdown.by_class(compare(study), "items").select("part", "gap").rows()
    assert parts[:2] == [("10 to 20 items", 0.5), ("30 items", 2)]
    assert len(parts) == breakdown.MOST_PARTS


def test_a_sweep_is_ordered_by_number_and_has_intervals(study_of):
    params = {"a": '{"tenure": 10, "x": true}', "b": '{"tenure": 9, "x": true}'}
    study = study_of(TWO, {"solver": pl.lit("s"), "params": pl.col("setting").replace(params)})
    assert breakdown.swept_parameters(study) == [("s", "tenure")]
    _, table = breakdown.sweep(study, Filters(), "s", "tenure")
    assert table.select("value", "gap").rows() == [("9", 5), ("10", 2)]
    assert table["high"][1] == approx(2 + 12.7062, abs=1e-4)  # gaps 1 and 3; Student's t, 1 d.f.
