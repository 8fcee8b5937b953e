"""Imported runs need not say how long they took, and have no trace."""

from typing import get_args

import polars as pl
import pytest

from knaplab.analysis.comparison import Filters, compare
from knaplab.analysis.results import load_study
from knaplab.charts.blocks import Figure, Table
from knaplab.charts.sections import correlation, effort, overview
from tests.analysis.synthetic import at_random, write_study

THEIRS = "setting-0"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    tables = at_random(2, 20, 2)
    ours = pl.col("setting") != THEIRS
    efforts = [
        name for name in tables["runs"].columns if name.startswith(("seconds", "iterations"))
    ]
    tables["runs"] = tables["runs"].with_columns(pl.when(ours).then(name) for name in efforts)
    tables["traces"] = tables["traces"].join(tables["runs"].filter(ours), on="run", how="semi")
    return load_study(write_study(tmp_path_factory.mktemp("results") / "study", tables))


@pytest.mark.parametrize("settings", [(), (THEIRS,)], ids=["beside ours", "alone"])
def test_no_view_makes_up_an_effort(study, settings):
    comparison = compare(study, Filters(settings))
    blocks = overview.blocks(comparison) + effort.blocks(comparison)
    for measure in get_args(correlation.Measure)[1:3]:
        blocks += correlation.blocks(comparison, measure)
    frames = [block.frame for block in blocks if isinstance(block, Table)]
    efforts = [
        frame.filter(setting=THEIRS)[name]
        for frame in frames
        for name in frame.columns
        if "setting" in frame.columns and name in ("seconds", "expected_seconds")
    ]
    assert len(efforts) > 2
    assert all(column.fill_nan(None).count() == 0 for column in efforts)
    curves = [
        block for block in blocks if isinstance(block, Figure) and "Run-length" in block.title
    ]
    assert all(THEIRS not in figure.chart.to_json() for figure in curves)
