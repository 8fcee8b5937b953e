import re
from base64 import b64decode
from typing import get_args

import pytest

from knaplab.analysis.breakdown import sweep
from knaplab.analysis.comparison import Filters, compare
from knaplab.analysis.results import load_study
from knaplab.charts.blocks import Figure
from knaplab.charts.export import to_png, to_svg
from knaplab.charts.report import write_report
from knaplab.charts.sections import correlation, differences, effort
from tests.analysis.synthetic import at_random, by_hand, write_study


def report_of(folder, tables, **about):
    write_report(write_study(folder, tables, **about), folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def charts_in(report):
    return [b64decode(data).decode() for data in re.findall(r'svg\+xml;base64,([^"]+)', report)]


def test_the_report_is_whole_and_self_contained(tmp_path):
    failure = {"setting": "mine", "cause": "<i>crash</i>", "log": "mine.log"}
    report = report_of(tmp_path, at_random(10, 20, 2), title="<b>Mine</b>", failures=[failure])
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', report)
    )
    assert "<script" not in report and "<b>" not in report and "<i>crash" not in report
    assert "mine failed, and its runs" in report and "Published beside ours" in report
    charts = charts_in(report)
    assert len(charts) == 9
    for chart in charts:
        assert all(f"setting-{number}" in chart for number in range(10))
        assert "NaN" not in chart


@pytest.mark.parametrize(
    "values",
    [
        {"a": {"i": [90]}},
        {"a": {"i": [100], "j": [100]}, 'it\'s "b"': {"i": [100], "j": [100]}},
        {"a": {"i": [101], "j": [50]}, "b": {"i": [99.999], "j": [90]}},
    ],
    ids=["one run and no hit", "all tied", "above the reference"],
)
def test_degenerate_studies_draw(tmp_path, values):
    charts = charts_in(report_of(tmp_path, by_hand(values)))
    assert len(charts) >= 7
    assert not any("NaN" in chart for chart in charts)


def test_a_study_without_runs_says_so(tmp_path):
    assert "has no runs" in report_of(tmp_path, {})


def test_every_other_view_exports(tmp_path):
    study = load_study(write_study(tmp_path, at_random(4, 20, 2)))
    comparison = compare(study, Filters(baseline="lp"))
    blocks = [
        *(
            b
            for m in get_args(correlation.Measure)
            for b in correlation.blocks(comparison, m, "items")
        ),
        *effort.blocks(comparison, "iterations"),
        *differences.between_two(comparison, "setting-0", "setting-1"),
        *differences.along_parameter(*sweep(study, Filters(), "solver-0", "depth"), "depth"),
    ]
    charts = [block.chart for block in blocks if isinstance(block, Figure)]
    assert len(charts) == 12
    for chart in charts:
        assert "setting-1" in (drawing := to_svg(chart)) and "NaN" not in drawing
    assert to_png(charts[0]).startswith(b"\x89PNG")
