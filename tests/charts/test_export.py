import polars as pl
import pytest

from knaplab.charts.blocks import Column, Figure, Table, citing
from knaplab.charts.export import captioned, to_csv, to_latex, to_svg
from knaplab.charts.lines import Axis, curves
from knaplab.charts.markup import html
from knaplab.charts.style import Palette
from knaplab.model.figures import number

ROWS = pl.DataFrame({"name": ["<b>R&D_1</b>", "=1+1"], "gap": [-0.123456, float("inf")]})
TABLE = Table("Gaps", "", ROWS, [Column("name", "Name"), Column("gap", "Gap (%)", number)])


def test_csv_keeps_every_digit_and_holds_no_formula():
    assert to_csv(TABLE).splitlines() == ["Name,Gap (%)", "<b>R&D_1</b>,-0.123456", "'=1+1,inf"]


def test_latex_is_escaped():
    lines = to_latex(TABLE).splitlines()
    assert lines[:3] == [r"\begin{tabular}{lr}", r"\toprule", r"Name & Gap (\%) \\"]
    assert lines[4:6] == [r"$<$b$>$R\&D\_1$<$/b$>$ & $-$0.123 \\", r"=1+1 & $\infty$ \\"]


def test_html_shows_names_as_text():
    assert "<td>&lt;b&gt;R&amp;D_1&lt;/b&gt;</td>" in html("table", TABLE)


def test_a_solver_keeps_its_colour_in_every_study():
    one = Palette({"greedy": "greedy", "highs": "highs", "mine": "mine"})
    other = Palette({"mine, deep": "mine", "highs, 1 s": "highs"})
    assert one.colour("highs") == other.colour("highs, 1 s") != one.colour("greedy")
    assert one.colour("mine") == other.colour("mine, deep")


def test_settings_of_one_solver_differ_in_colour():
    settings = {f"ko-tabu (length={length})": "ko-tabu" for length in range(8)}
    assert len(set(map(Palette(settings).colour, settings))) == 8


def test_an_exported_table_names_its_measure_and_study():
    (table,) = citing("Study 'tour'.", [TABLE])
    rows = pl.read_csv(to_csv(table).encode())
    assert rows.select("Table", "Source").unique().rows() == [("Gaps.", "Study 'tour'.")]
    assert r"\multicolumn{2}{l}{\footnotesize Study 'tour'.}" in to_latex(table)


@pytest.mark.parametrize("lines", [2, 9])  # on one plot, and in panels
def test_an_exported_chart_names_its_measure_and_study(lines):
    names = [f"solver-{line}" for line in range(lines)]
    frame = pl.DataFrame({"setting": names * 2, "x": range(2 * lines), "y": 1.0})
    axes = Axis("Time (s)", "linear"), Axis("Gap (%)", "gap")
    chart = curves(frame, names, Palette(dict(zip(names, names, strict=True))), *axes)
    svg = to_svg(captioned(Figure("Convergence", "The median run.", chart, "Study tour.")))
    for text in ("Convergence", "The median run.", "Study tour.", "Time (s)", "Gap (%)"):
        assert text in svg
