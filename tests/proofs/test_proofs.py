"""Proofs that are stopped, resumed, split and merged at random end at brute force's optimum."""

import itertools
import shutil

import numpy as np
import pytest

import knaplab
from knaplab import InputError, Instance
from knaplab.model.budget import Budget
from knaplab.model.check import audit
from knaplab.proofs import operations as proofs
from knaplab.proofs.checkpoints import splitting
from knaplab.solvers.exact import one_pass, prover
from knaplab.solvers.exact.dp import expanding_core
from knaplab.solvers.portfolio import schedule
from tests.ruled import best_values, ruled_keywords
from tests.support import random_instance

NO_LIMIT = Budget()


@pytest.fixture
def split_at_once(monkeypatch):
    monkeypatch.setattr(splitting, "WARM_UP_SECONDS", 0)


@pytest.fixture
def tree_alone(monkeypatch, split_at_once):
    """Small problems reach the tree, which pauses every few nodes, and no search helps it."""
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr(schedule, "HEAD_START", np.inf)
    monkeypatch.setattr(one_pass, "FIRST_ROUND", 500)
    monkeypatch.setattr(splitting, "FEWEST_NODES", 1)
    monkeypatch.setattr(splitting, "MOST_NODES", 3)
    monkeypatch.setattr(splitting, "DIVE_WORK", 300)


class Ordeal:
    """Does random things to a proof, and checks all that is said of it on the way."""

    def __init__(self, instance, optimum, folder, rng, most_iterations):
        self.instance, self.optimum, self.folder, self.rng = instance, optimum, folder, rng
        self.most_iterations, self.names = most_iterations, itertools.count()
        self.sense, self.parts_with_work = -1 if instance.minimize else 1, 0

    def prove(self):
        path, bounds = self.new_path(), []
        standing = self.advance(path)
        for _ in range(300):
            if standing.bound is not None:
                bounds.append(self.sense * standing.bound)
            if standing.proved:
                break
            standing = self.advance(path) if self.rng.random() < 0.7 else self.spread(path)
        assert bounds == sorted(bounds, reverse=True)
        assert standing.proved and standing.value == standing.bound == self.optimum
        shutil.rmtree(self.folder)

    def new_path(self):
        return self.folder / f"{next(self.names)}.proof"

    def advance(self, path):
        iterations, threads = self.rng.integers(1, [self.most_iterations, 4]).tolist()
        partners = self.folder / "partners" if self.rng.random() < 0.5 else None
        budget = Budget(None, iterations, threads)
        return self.checked(proofs.advance(self.instance, path, budget, iterations, partners))

    def spread(self, path):
        leaves = self.rng.permutation(self.split(path)).tolist()
        return self.checked(proofs.merge(self.instance, leaves, path))

    def split(self, path, depth=0):
        parts, leaves = [self.new_path() for _ in range(self.rng.integers(1, 5))], []
        proofs.split(self.instance, path, parts)
        for part in parts:
            self.parts_with_work += not proofs.standing(self.instance, part).finished
            for _ in range(self.rng.integers(3)):
                assert not self.advance(part).proved
            again = self.rng.random() if depth < 2 else 1
            if again < 0.1:
                assert not self.spread(part).proved
            nested = 0.1 < again < 0.2 and len(parts) > 1
            leaves += self.split(part, depth + 1) if nested else [part]
        return leaves

    def checked(self, standing):
        if standing.selection is not None:
            assert audit(self.instance, standing.selection)[::2] == (standing.value, [])
        if self.optimum is not None and standing.bound is not None:
            assert self.sense * standing.bound >= self.sense * self.optimum
        return standing


def knotty_keywords(rng):
    """Enough items for a tree, with a few rules of each kind; an equation may rule out all."""
    items, rows = 15, int(rng.integers(2, 5))
    weights = rng.integers(1, 200, (rows, items))
    loads = (weights @ (rng.random(items) < 0.5)).tolist()
    minimize = rng.random() < 0.3
    minimums = [load - int(rng.integers(40)) if rng.random() < 0.4 else None for load in loads]
    pairs = rng.permutation(items)[:4].reshape(2, 1, 2).tolist()
    return {
        "profits": (weights.sum(axis=0) + rng.integers(-30, 30, items)).tolist(),
        "weights": weights.tolist(),
        "capacities": [None if minimize and rng.random() < 0.5 else load for load in loads],
        "minimums": [load - 9 for load in loads] if minimize else minimums,
        "allow_negative": True,
        "minimize": minimize,
        "quantities": [2] + [1] * (items - 1),
        "required": [False] * items,
        "excluded": [False] * items,
        "requires": list(map(tuple, pairs[0])),
        "conflicts": list(map(tuple, pairs[1])),
        "count": (4, 10) if rng.random() < 0.3 else None,
        "groups": [("a",) if item in (3, 7, 11) else () for item in range(items)],
        "per_group": {"a": (int(rng.integers(2)), 2)},
    }


def plain_case(rng, rows):
    weights = rng.integers(1, 1000, (rows, 16))
    profits, capacities = weights.sum(axis=0) + rng.integers(0, 60, 16), weights.sum(axis=1) // 2
    subsets = np.arange(2**16)[:, None] >> np.arange(16) & 1
    fitting = subsets[(subsets @ weights.T <= capacities).all(axis=1)]
    return Instance(profits, weights, capacities), int((fitting @ profits).max())


def ruled_case(keywords):
    return Instance(**keywords), next(iter(best_values(keywords)), None)


@pytest.mark.parametrize(
    ("case", "count"),
    [
        pytest.param(lambda rng: plain_case(rng, int(rng.integers(2, 7))), 6, id="plain"),
        pytest.param(lambda rng: plain_case(rng, 1), 3, id="one-row"),
        pytest.param(lambda rng: ruled_case(knotty_keywords(rng)), 8, id="rules"),
    ],
)
def test_a_tree_survives_stops_and_splits(case, count, tmp_path, tree_alone, monkeypatch):
    monkeypatch.setattr(expanding_core, "MOST_STATES", 2)
    monkeypatch.setattr(expanding_core, "LAST_ATTEMPTS", 1)
    rng, parts_with_work = np.random.default_rng(count), 0
    for _ in range(count):
        ordeal = Ordeal(*case(rng), tmp_path / "proof", rng, 30)
        ordeal.prove()
        parts_with_work += ordeal.parts_with_work
    assert parts_with_work > count


@pytest.mark.parametrize("few_items", [0, prover.FEW_ITEMS])
def test_every_kind_of_rule_survives_stops_and_splits(few_items, tmp_path, tree_alone, monkeypatch):
    monkeypatch.setattr(prover, "FEW_ITEMS", few_items)
    rng, optima = np.random.default_rng(few_items), []
    for _ in range(50):
        instance, optimum = ruled_case(ruled_keywords(rng))
        Ordeal(instance, optimum, tmp_path / "proof", rng, 30).prove()
        optima.append(optimum)
    assert 8 < optima.count(None) < 42


def test_an_infeasibility_that_only_the_tree_sees_survives(tmp_path, tree_alone):
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 10**6, (2, 15))
    loads = weights.sum(axis=1) // 2
    subsets = np.arange(2**15)[:, None] >> np.arange(15) & 1
    assert not (subsets @ weights.T == loads).all(axis=1).any()
    instance = Instance(rng.integers(1, 99, 15), weights, loads, minimums=loads)
    ordeal = Ordeal(instance, None, tmp_path / "proof", rng, 30)
    ordeal.prove()
    assert ordeal.parts_with_work


def test_one_row_by_dynamic_programming_survives(tmp_path):
    rng = np.random.default_rng(1)
    for _ in range(2):
        Ordeal(*plain_case(rng, 1), tmp_path / "proof", rng, 30).prove()


def test_a_larger_proof_with_searches_and_samples_survives(tmp_path, monkeypatch):
    monkeypatch.setattr("knaplab.solvers.exact.passes.UNSAMPLED_WORK", 0)
    instance = random_instance(1, 60, 10)
    proof = knaplab.solve(instance, "exact", None)
    rng = np.random.default_rng(0)
    Ordeal(instance, proof.value, tmp_path / "proof", rng, proof.iterations // 6).prove()


def finished_parts(instance, folder, count=3):
    whole, parts = folder / "whole", [folder / f"part-{number}" for number in range(count)]
    assert not proofs.advance(instance, whole, Budget(None, 500)).proved
    proofs.split(instance, whole, parts)
    for part in parts:
        standing = proofs.advance(instance, part, NO_LIMIT)
        assert standing.finished and not standing.proved and standing.bound > standing.value
    return parts


def test_only_all_parts_of_one_split_make_a_proof(tmp_path, split_at_once):
    instance, merged = random_instance(0, 40, 8), tmp_path / "merged"
    first, second, third = parts = finished_parts(instance, tmp_path / "ours")
    later = finished_parts(instance, tmp_path / "later", count=4)
    foreign = finished_parts(random_instance(1, 40, 8), tmp_path / "foreign")
    proofs.split(instance, third, halves := [tmp_path / "left", tmp_path / "right"])
    for given, complaint in [
        ([], "no parts"),
        ([first, third], "3 parts; missing: 2"),
        ([first, second, second], "missing: 3"),
        ([*parts, shutil.copy(second, tmp_path / "copy")], "same part"),
        ([first, second, later[2]], "different splits"),
        ([first, second, foreign[2]], "another instance"),
        ([first, second, tmp_path / "absent"], "cannot be read"),
        ([first, second, halves[0]], "2 parts; missing: 2"),
        ([*parts, *halves], "same part"),
        ([*parts, tmp_path / "ours" / "whole"], "whole proof"),
    ]:
        with pytest.raises(InputError, match=complaint):
            proofs.merge(instance, given, merged)
        assert not merged.exists()
    assert not proofs.merge(instance, halves, merged).proved
    with pytest.raises(InputError, match="part 3 of 3"):
        knaplab.solve(instance, "exact", checkpoint=merged)
    with pytest.raises(InputError, match="part 3 of 3"):
        knaplab.forecast(instance, checkpoint=merged)
    standing = proofs.merge(instance, [first, second, *halves], merged)
    assert standing.proved and standing.value == knaplab.solve(instance, "exact", None).value
    spent = [proofs.standing(instance, part) for part in parts]
    assert standing.nodes > sum(part.nodes for part in spent) > 0
    assert standing.seconds > sum(part.seconds for part in spent)


def test_no_merge_or_split_sets_a_whole_proof_back(tmp_path, split_at_once):
    instance, whole = random_instance(0, 40, 8), tmp_path / "whole"
    proofs.advance(instance, whole, Budget(None, 1))
    proofs.split(instance, whole, parts := [tmp_path / "one", tmp_path / "two"])
    proofs.split(instance, parts[0], halves := [tmp_path / "left", tmp_path / "right"])
    optimum, data = proofs.advance(instance, whole, NO_LIMIT).value, whole.read_bytes()
    with pytest.raises(InputError, match="whole: this is a whole proof"):
        proofs.merge(instance, halves, whole)
    with pytest.raises(InputError, match="whole: this is a whole proof"):
        proofs.split(instance, parts[0], [whole])
    assert whole.read_bytes() == data
    assert not proofs.merge(instance, parts, tmp_path / "stale").proved
    merged = proofs.merge(instance, parts, whole)
    assert merged.proved and merged.value == merged.bound == optimum


def test_parts_adopt_a_partners_selection_but_nothing_that_is_damaged(tmp_path, tree_alone):
    instance, partners = random_instance(0, 40, 8), tmp_path / "partners"
    start = proofs.advance(instance, tmp_path / "whole", Budget(None, 1))
    proofs.split(instance, tmp_path / "whole", parts := [tmp_path / "one", tmp_path / "two"])
    found = proofs.advance(instance, parts[0], NO_LIMIT, partners=partners).value
    prefix = next(partners.iterdir()).name.partition("_")[0]
    for extra, text in enumerate([b"1" * 40, b"10", b"", b"\xff" * 40, b"0" * 40], 1):
        (partners / f"{prefix}_{found + extra}").write_bytes(text)
    assert proofs.advance(instance, parts[1], Budget(None, 1), partners=partners).value == found
    assert found > start.value
    assert proofs.advance(instance, parts[1], NO_LIMIT, partners=parts[0]).finished  # no folder


def test_a_young_proof_first_gets_a_good_selection(tmp_path):
    instance, parts = random_instance(0, 100, 10), [tmp_path / f"{part}" for part in range(8)]
    whole = knaplab.solve(instance, "exact", None)
    assert proofs.advance(instance, tmp_path / "a", Budget(None, 1)).value < 0.99 * whole.value
    proofs.split(instance, tmp_path / "a", parts)
    for part in parts:
        proofs.advance(instance, part, NO_LIMIT, partners=tmp_path / "partners")
    merged = proofs.merge(instance, parts, tmp_path / "a")
    assert merged.proved and merged.value == whole.value
    assert merged.nodes < 1.3 * whole.counters["nodes"]
