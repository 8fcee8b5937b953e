"""Write a study's HTML report."""

from pathlib import Path

from knaplab.charts.report import write_report
from knaplab.experiment.specs import ReportSpec
from knaplab.fingerprints.own_code import content_digest


def run(spec: ReportSpec, output: Path) -> None:
    report = Path(spec.folder, "report.html")
    write_report(report.parent, report)
    output.write_text(content_digest(report))
