"""Study files that presuppose the earlier defaults of a paper's solver keep them."""

import pytest
import yaml

from knaplab.experiment.earlier_defaults import NOTICE
from knaplab.experiment.planning.plan import make_plan

CLAIM = {"claim": "c", "source": "s", "published": 1, "measure": "hit"}
BY_RATIO = {"solver": "oscillation", "label": "by ratio", "params": {"start": "ratio"}}
STUDIES = {
    "today": {"claims": [CLAIM]},
    # As the study `oscillation` was written at each of these commits.
    "c16f960": {"claims": [CLAIM | {"where": {"params": {"start": "profit"}}}]},
    "d759f74": {"claims": [CLAIM], "choices": [{"name": "ratio", "params": {"start": "ratio"}}]},
}


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "config/studies").mkdir(parents=True)
    files = {
        "config": {"references": {"solver": "greedy"}},
        "suites": {"small": {"generator": "ko", "params": {"items": 20}}},
    }
    for name, study in STUDIES.items():
        files[f"studies/{name}"] = {
            "suites": "small",
            "solvers": ["oscillation", BY_RATIO],
            **study,
        }
    for name, content in files.items():
        (folder / f"config/{name}.yaml").write_text(yaml.safe_dump(content))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        return make_plan({}).tables


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_gets_the_defaults_that_it_fits(planned, name):
    spec, earlier = planned[name].spec, name != "today"
    read = [(each.params["start"], each.params["patience"]) for each in spec.settings]
    assert read == ([("profit", None), ("ratio", None)] if earlier else [("ratio", 2)] * 2)
    assert (NOTICE in spec.notices) == earlier
