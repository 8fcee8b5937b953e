import shutil

import pytest

from knaplab import InputError
from knaplab.model.budget import Budget
from knaplab.proofs import operations as proofs
from knaplab.proofs.rounds.folder import ProofFolder
from tests.support import random_instance


def test_a_stray_part_does_not_take_the_place_of_an_unsplit_proof(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = ProofFolder(random_instance(0, 40, 8))
    proofs.advance(folder.instance, folder.checkpoint, Budget(None, 1))
    proofs.split(folder.instance, folder.checkpoint, ["one", "two"])
    before = folder.checkpoint.read_bytes()
    shutil.copy("one", *folder.split(1))
    with pytest.raises(InputError, match="part: this is a part of a split"):
        folder.merge()
    assert folder.checkpoint.read_bytes() == before


@pytest.mark.parametrize(
    "text", ["", "[]", "3", "{}", '{"parts": 2, "cpus": [], "rounds": []}', '{"rounds": [[{}]]}']
)
def test_a_damaged_history_is_named(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    folder = ProofFolder(random_instance(0, 10, 2))
    folder.path.mkdir(parents=True)
    (folder.path / "ledger.json").write_text(text)
    with pytest.raises(InputError, match=r"ledger\.json: damaged .*delete it to go on"):
        folder.merge()
