"""Write a study's HTML report."""

from pathlib import Path

from knaplab.charts.report import write_report
from knaplab.experiment.specs import ReportSpec


def run(spec: ReportSpec, output: Path) -> None:
    folder = Path(spec.folder)
    write_report(folder, folder / "report.html")
    output.touch()
