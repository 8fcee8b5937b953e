import json

import pytest

from knaplab import InputError, Instance
from knaplab.formats.certificate import certify, read_certificate, verify, write_certificate
from knaplab.model.statement import changed

INSTANCE = Instance([0.7, 1.2, 2], [[3, 5, 1]], [12], quantities=[4, 2, 1], required=[0, 1, 0])
VALID = certify(INSTANCE, [2, 1, 0], "greedy", 3)


def test_a_certificate_survives_its_file(tmp_path):
    write_certificate(tmp_path / "run.json", VALID)
    assert read_certificate(tmp_path / "run.json") == VALID
    assert (VALID.items, VALID.copies) == ([1, 2], [2, 1])
    assert verify(VALID, INSTANCE) == ("2.6", [])


def test_the_empty_selection_has_a_certificate():
    instance = Instance([1], [[2]], [1])
    assert verify(certify(instance, [False]), instance) == ("0", [])


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"value": "2.6000000000000001"}, "its items are worth 2.6"),
        ({"copies": [3, 1], "value": "3.3"}, "needs 14 but its capacity is 12"),
        ({"copies": [2**62, 1]}, "but its capacity is 12"),
        ({"items": [1, 3], "value": "3.4"}, "required"),
        ({"items": [2, 2]}, "twice"),
        ({"items": [2, 4]}, "item 4"),
        ({"copies": [1]}, "copies for 1"),
        ({"digest": "0" * 64}, "other numbers"),
    ],
)
def test_a_false_claim_is_found(change, fault):
    assert fault in verify(VALID.model_copy(update=change), INSTANCE).faults[0]


def test_an_infeasible_selection_is_not_certified():
    with pytest.raises(InputError, match="not feasible"):
        certify(INSTANCE, [4, 2, 1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4, "more": 1}, "version 4 is newer.*upgrade"),
        ({"version": None}, "'version' must be"),
        ({"format": "other"}, "not a certificate"),
        ({"items": [0, 1]}, r"items\[0\]"),
        ({"items": [1.5]}, r"items\[0\]"),
        ({"value": "NaN"}, "value"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, change, message):
    (tmp_path / "run.json").write_text(json.dumps(json.loads(VALID.to_json()) | change))
    with pytest.raises(InputError, match=message):
        read_certificate(tmp_path / "run.json")


def test_a_certificate_holds_only_under_its_rules_and_names_them(tmp_path):
    ruled = Instance([4, 5, 9], [[1, 2, 3]], [5], minimize=True, count=2)
    write_certificate(tmp_path / "run.json", certify(ruled, [1, 1, 0]))
    assert json.loads((tmp_path / "run.json").read_text())["version"] == 2
    assert json.loads(VALID.to_json())["version"] == 1
    claim = read_certificate(tmp_path / "run.json")
    assert verify(claim, ruled) == ("9", [])
    assert "In all: exactly 2 items" in verify(claim, changed(ruled, count=None)).faults[0]
    assert "exactly 2" in verify(claim.model_copy(update={"items": [3]}), ruled).faults[0]
