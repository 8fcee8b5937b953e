"""Checkpoints and parts of format 1 carry on. The optima are also those that HiGHS finds."""

import shutil
from pathlib import Path

import pytest

import knaplab
from knaplab.model.budget import Budget
from knaplab.proofs import operations as proofs

OPTIMA = {"plain": 4133, "rules": 4208}


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("checkpoint-1"), tmp_path / "copy"))


@pytest.mark.parametrize("name", OPTIMA)
def test_a_checkpoint_ends_at_the_optimum(name):
    [instance] = knaplab.read(f"{name}.lp")
    stored = proofs.standing(instance, f"{name}.proof")
    assert stored.nodes and stored.value < OPTIMA[name] < stored.bound
    result = knaplab.solve(instance, "exact", None, checkpoint=f"{name}.proof")
    assert (result.status, result.value) == ("optimal", OPTIMA[name])


def test_parts_end_at_the_optimum():
    [instance], parts = knaplab.read("rules.lp"), ["rules-1.part", "rules-2.part"]
    assert not proofs.merge(instance, parts, "merged").proved
    proofs.advance(instance, parts[1], Budget())
    merged = proofs.merge(instance, parts, "merged")
    assert merged.proved and merged.value == OPTIMA["rules"]
