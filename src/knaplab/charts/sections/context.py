"""What stands above every comparison: its scope, and whatever limits it."""

from knaplab.analysis import findings
from knaplab.analysis.comparison import Comparison
from knaplab.analysis.results import Study
from knaplab.charts.blocks import Text
from knaplab.model.wording import plural

MOST_FAILURES_UNFOLDED = 2


def context(comparison: Comparison) -> list[Text]:
    blocks = [Text([findings.scope(comparison)])]
    if notes := findings.reference_notes(comparison.instances):
        folded = "Some reference values are second-hand or carry a caveat" * (len(notes) > 1)
        blocks.append(Text(notes, folded_as=folded))
    if cautions := findings.cautions(comparison):
        blocks.append(Text(cautions, "caution"))
    return blocks + study_context(comparison.study)


def study_context(study: Study) -> list[Text]:
    blocks = []
    failures = findings.failures(study)
    if len(failures) > MOST_FAILURES_UNFOLDED:
        summary = f"{plural(len(failures), 'job')} failed, and their runs are missing."
        blocks += [Text([summary], "caution"), Text(failures, folded_as="The failed jobs")]
    elif failures:
        blocks.append(Text(failures, "caution"))
    if notices := study.provenance.notices:
        blocks.append(
            Text(notices, folded_as=f"{plural(len(notices), 'notice')} from the workflow")
        )
    return blocks
