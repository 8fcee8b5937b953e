"""A run's certificate, checked again before it is offered."""

from typing import Any

from knaplab.analysis.selection import counts_of
from knaplab.charts.blocks import Text
from knaplab.formats.certificate import certify, verify
from knaplab.model.figures import amount
from knaplab.model.instance import Instance
from widgets import draw


def certificate(instance: Instance, run: dict[str, Any]) -> None:
    made = certify(instance, counts_of(run), run["solver"], run["seed"])
    stated = made.model_copy(update={"value": run["exact_value"] or made.value})
    draw.heading("Certificate", "With this file anyone can check the selection: knaplab verify.")
    if faults := verify(stated, instance).faults:
        draw.caution(f"This run fails the check: {faults[0]}.")
        return
    checked = (
        f"Checked just now in exact integers: the selection of {run['setting']} keeps every "
        f"limit and rule, and {'costs' if instance.minimize else 'is worth'} {amount(made.value)}."
    )
    draw.blocks([Text([checked], "finding")])
    draw.downloads("certificate", {"Certificate": ("json", made.to_json)})
