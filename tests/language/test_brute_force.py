"""Random rules on random tables, against a brute force that knows nothing of the model."""

import random
from fractions import Fraction

import highspy
import pytest

from knaplab.formats.certificate import certify, verify
from knaplab.formats.exports import export_results
from knaplab.formats.reading import read_file
from knaplab.formats.result_facts import describe
from knaplab.formats.store import read_instances, write_instances
from knaplab.formats.writing import format_instances
from knaplab.model.budget import Budget
from knaplab.model.instance import later_aims, table_items
from knaplab.solving.alternatives import next_best
from tests.language.random_rules import Case

CASES, TOP = 100, 3


def picks_of(case, facts):
    rows, assigned = {row["Name"]: row for row in case.rows}, facts.get("assigned", {})
    return [
        rows[name]
        | {"copies": facts["copies"][at]}
        | {k: v[at].lower() for k, v in assigned.items()}
        for at, name in enumerate(facts["items"])
    ]


def best_few(case, instance):
    """Unless they have copies, the same items differently assigned are one selection."""
    merits = {}
    for picks in filter(case.allows, case.selections()):
        same = repr(
            picks if instance.stated.has_copies else [(p["Name"], p["copies"]) for p in picks]
        )
        merits[same] = max(merits.get(same, []), case.merits(picks))
    return sorted(merits.values(), reverse=True)[:TOP]


def check_uses(case, picks, uses):
    told = {use["name"].lower(): use for use in uses}
    sides = {name: each for limit in case.limits for name, each in limit.sides(picks).items()}
    assert told.keys() == sides.keys()
    for name, (left, right) in sides.items():
        used, limit = told[name]["used"], told[name]["capacity"]
        assert Fraction(told[name]["minimum"] if limit is None else limit) == right
        if left is None or not name.startswith("average"):
            assert used == left
        else:
            assert abs(Fraction(used) - left) < 1e-6


def check_clash(case, reason):
    """The rules that it names cannot hold together with the table's own."""
    named = [holds for text, holds in case.hard.items() if text in reason]
    for picks in filter(case.table_holds, case.selections()):
        assert not all(holds(picks) for holds in named)


def check_files(instance, result, facts, folder):
    certificate = certify(instance, result.counts)
    assert verify(certificate, instance) == (f"{facts['value']:f}", [])
    assert b"steps of" not in export_results([(instance, result)], "csv")
    write_instances(folder / "store.parquet", [instance])
    [stored] = read_instances(folder / "store.parquet")
    assert stored == instance and describe(stored, result) == facts
    if instance.items == table_items(instance) and not (
        later_aims(instance) or instance.stated.assigned
    ):
        assert read_file("again.csv", format_instances([instance], "csv"))[0] == [instance]
    (folder / "model.lp").write_bytes(format_instances([instance], "lp"))
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(folder / "model.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(float(facts["value"]), abs=1e-4)


def check(seed, folder):
    case = Case(random.Random(seed))
    rules = "\n".join(case.lines)
    print(seed, case.csv(), rules, sep="\n")
    [instance], _ = read_file("table.csv", case.csv().encode(), rules=rules, count=case.count)
    results = next_best(instance, TOP, "auto", {}, Budget(10))
    if not (best := best_few(case, instance)):
        assert [result.status for result in results] == ["infeasible"]
        check_clash(case, results[0].reason)
        return False
    assert [result.status for result in results] == ["optimal"] * len(best)
    for result, merits in zip(results, best, strict=True):
        picks = picks_of(case, facts := describe(instance, result))
        assert case.allows(picks) and case.merits(picks) == merits
        assert facts["aims"] == case.values(picks) == [Fraction(str(aim)) for aim in result.aims]
        check_uses(case, picks, facts["resources"])
    if seed % 3 == 0:
        check_files(instance, results[0], describe(instance, results[0]), folder)
    return True


def test_random_rules_on_random_tables(tmp_path):
    feasible = sum(check(seed, tmp_path) for seed in range(CASES))
    assert 0.5 * CASES < feasible < 0.95 * CASES
