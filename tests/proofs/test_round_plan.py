import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.cluster import busy_share, useful_cores, within_reach
from knaplab.proofs.rounds.schedule import plan_round

FORECASTS = st.dictionaries(st.text(max_size=2), st.none() | st.floats(0, 1e12), min_size=1)


@given(
    FORECASTS,
    st.floats(-10, 1e8),
    st.integers(1, 1000),
    st.floats(0.01, 1e4),
    st.none() | st.integers(1, 64),
)
def test_a_round_keeps_the_cap_and_takes_the_cheapest(forecasts, left, cores, longest, parts):
    plan = plan_round(forecasts, left, cores, longest, parts)
    assert sum(count * seconds for count, seconds in plan.values()) <= max(left, 0) * (1 + 1e-9)
    assert all(count >= 1 and 0 < seconds <= longest for count, seconds in plan.values())
    assert plan or left < 1
    assert not parts or all(count == parts for count, _ in plan.values())
    costs = {key: float("inf") if cost is None else max(cost, 1) for key, cost in forecasts.items()}
    assert all(costs[key] <= costs[other] for key in plan for other in costs.keys() - plan.keys())


def test_cheap_proofs_stay_whole_and_dear_ones_fill_the_cores():
    cheap = plan_round({str(k): 3 + 3 * k for k in range(30)}, 28800, 2, 600)
    assert len(cheap) > 20 and {count for count, _ in cheap.values()} == {1}
    assert plan_round({"a": 400}, 28800, 2, 600) == {"a": (4, 300)}
    assert plan_round({"a": 400}, 28800, 1, 600) == {"a": (1, 600)}
    assert plan_round({"a": 1e9, "b": 1e10}, 1e7, 1000, 900) == {"a": (1000, 900)}


def test_reach_from_the_parts_times():
    rounds = {"round": [1, 1, 2, 2, 3], "seconds": [4.0, 2.0, 1.0, 1.0, 9.0]}
    parts = pl.DataFrame(rounds).with_columns(instance=pl.lit("a"))
    assert (busy_share(parts, 2), busy_share(parts, 3)) == (8 / 10, None)
    assert useful_cores(1000, 0.8, 900, 300, 1.2) == pytest.approx(500)
    left = {"instance": list("abcd"), "seconds_left": [7200.0, 3600.0, None, 7300.0]}
    proofs = pl.DataFrame(left).with_columns(status=pl.lit("unfinished"))
    assert within_reach(proofs, 5) == ["b", "a"]
