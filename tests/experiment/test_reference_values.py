import polars as pl
import pytest

from knaplab import SolverError
from knaplab.experiment.scoring.gathering import score_shard
from knaplab.experiment.scoring.reference_values import Extremes, extremes, resolve_references
from knaplab.experiment.specs import SettingRuns


def resolve(known=None, optimal=False, proof=(90, 110), run=(95, 120)):
    facts = {
        "instance": "a",
        "profit_places": 1,
        "minimize": False,
        "lp_bound": 12.05,
        "scaled_lp_bound": 120,
        "scaled_known": known,
        "known_optimal": optimal,
        "known_source": "file",
        "known_note": "",
    }
    found = [Extremes({"a": value}, {"a": (bound, "it")}) for value, bound in (proof, run)]
    return resolve_references(pl.DataFrame([facts]), *found)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, (9.5, "best-seen", "best seen here", 11)),
        ({"run": (95, 95)}, (9.5, "best-seen", "best seen here", 11)),
        ({"proof": (100, 100)}, (10, "optimal", "proved here", 10)),
        ({"run": (110, 120)}, (11, "optimal", "proved here", 11)),
        ({"known": 100}, (10, "best-known", "file", 11)),
        ({"known": 92}, (9.2, "best-known", "file", 11)),
        ({"known": 92, "proof": (100, 100)}, (10, "optimal", "proved here", 10)),
        ({"known": 100, "proof": (100, 100)}, (10, "optimal", "file", 10)),
        ({"known": 110}, (11, "best-known", "file", 11)),
        ({"known": 100, "optimal": True}, (10, "optimal", "file", 10)),
        ({"known": 92, "optimal": True}, (9.5, "best-seen", "best seen here", 11)),
        ({"known": 111, "optimal": True}, (9.5, "best-seen", "best seen here", 11)),
    ],
)
def test_no_unproved_value_is_called_optimal(keys, expected):
    columns = ("reference", "reference_status", "reference_source", "upper_bound")
    assert resolve(**keys).select(columns).row(0) == expected


@pytest.mark.parametrize(
    "keys",
    [{"proof": (90, 94)}, {"run": (80, 80)}, {"run": (95, 95), "known": 100, "optimal": True}],
)
def test_a_bound_below_a_checked_or_published_value_is_an_error(keys):
    with pytest.raises(SolverError, match="gave the upper bound"):
        resolve(**keys)


def test_runs_are_scored_and_one_above_the_best_known_is_flagged():
    shard = pl.DataFrame(
        {
            "scaled_value": [90, 100, 105],
            "trace_value": [[9.0], [9.0, 10.0], [9.0, 10.2, 10.5]],
            "trace_iteration": [[1], [1, 5], [1, 7, 9]],
            "trace_seconds": [[0.1], [0.1, 0.5], [0.1, 0.7, 0.9]],
            "path_value": [[], [3.0, 4.0], []],
        }
    ).with_columns(
        instance=pl.lit("a"),
        status=pl.lit("feasible"),
        value=pl.col("trace_value").list.last(),
        iterations_to_best=pl.col("trace_iteration").list.last(),
        seconds_to_best=pl.col("trace_seconds").list.last(),
    )
    setting = SettingRuns(solver="s", label="s")
    runs, traces, paths = score_shard(shard, setting, resolve(known=100), first_run=7)
    columns = ("gap_percent", "hit", "above_best_known", "iterations_to_reference")
    assert runs.select(columns).rows() == [
        (10, False, False, None),
        (0, True, False, 5),
        (-5, True, True, 7),
    ]
    assert traces["run"].to_list() == [7, 8, 8, 9, 9, 9]
    assert paths.select("run", "step", "value").rows() == [(8, 0, 3), (8, 1, 4)]


def test_a_false_proof_of_infeasibility_is_an_error():
    said = {"instance": "a", "status": "infeasible", "scaled_value": None, "scaled_bound": None}
    runs = pl.DataFrame([said], schema_overrides={key: pl.Int64 for key in said if "scaled" in key})
    refuted = extremes([("it", runs)], minimized=[]).bounds["a"][0]
    with pytest.raises(SolverError, match=r"it called it infeasible, but .* is worth 9"):
        resolve(run=(80, refuted))
