"""A study as one HTML file, which needs neither scripts nor a network."""

from base64 import b64encode
from pathlib import Path

from knaplab.analysis.comparison import Comparison, compare
from knaplab.analysis.findings import source
from knaplab.analysis.provenance import Provenance
from knaplab.analysis.results import load_study
from knaplab.charts.blocks import Block, Text, citing
from knaplab.charts.export import captioned, file_stem, to_csv, to_latex, to_svg
from knaplab.charts.markup import TEMPLATES
from knaplab.charts.sections import correlation, differences, effort, gaps, overview, papers
from knaplab.charts.sections.context import context, study_context
from knaplab.model.errors import InputError
from knaplab.model.files import replacing


def write_report(study_folder: Path, output: Path) -> None:
    study = load_study(study_folder)
    sections: dict[str, list[Block]] = {}
    try:
        comparison = compare(study)
    except InputError as nothing_to_compare:
        preface = [Text([str(nothing_to_compare)], "caution"), *study_context(study)]
    else:
        preface, sections = context(comparison), _comparisons(comparison)
    if study.claims.height:
        sections = {"Papers": citing(source(study), papers.blocks(study)), **sections}
    sections["Provenance"] = [_provenance(study.provenance)]
    page = TEMPLATES.get_template("report.html").render(
        study=study,
        preface=preface,
        sections=sections,
        data_url=_data_url,
        **{export.__name__: export for export in (captioned, file_stem, to_csv, to_latex, to_svg)},
    )
    with replacing(Path(output)) as scratch:
        scratch.write_text(page, encoding="utf-8")


def _comparisons(comparison: Comparison) -> dict[str, list[Block]]:
    sections = {
        "Overview": overview.blocks(comparison),
        "Correlation": correlation.blocks(comparison),
        "Gaps": gaps.blocks(comparison),
        "Effort": effort.blocks(comparison),
        "Compare": differences.among_all(comparison),
    }
    return {name: citing(source(comparison), blocks) for name, blocks in sections.items()}


def _provenance(facts: Provenance) -> Text:
    lines = {
        "knaplab": facts.version,
        "Protocol": facts.protocol,
        "Machine": ", ".join(f"{part} {name}" for part, name in facts.machine.items()),
        "Libraries": ", ".join(f"{name} {version}" for name, version in facts.libraries.items()),
        "Build": facts.build,
    }
    return Text([f"{heading}: {text}" for heading, text in lines.items() if text])


def _data_url(kind: str, text: str) -> str:
    return f"data:{kind};base64,{b64encode(text.encode()).decode()}"
