"""The recorded proofs have valid selections, agree with the literature, and are all listed."""

from functools import cache

import pytest

import knaplab
from knaplab.experiment.config import Config, load_study, study_files
from knaplab.formats.certificate import certify
from knaplab.locations import PROOFS
from knaplab.proofs.records.listing import Unfinished, listing, unfinished_in, update_listing
from knaplab.proofs.records.published import check_against_published, earlier_proof
from knaplab.proofs.records.record import Record, record_of, records_in, write_record
from knaplab.suites.catalog import load_suites
from knaplab.suites.references import all_references

ROOT = PROOFS.parents[1]


@cache
def instances_in(file):
    return {instance.name: instance for instance in knaplab.read(file)}


def public(mirror, name):
    return instances_in(mirror / all_references()[name].file)[name]


def keep(home, instance, counts, **changes):
    """A record of this selection, as if it had been proved."""
    selection = certify(instance, counts)
    facts = {"instance": instance.name, "digest": instance.digest, "optimum": selection.value}
    cost = {"nodes": 1234, "seconds": 5, "cpus": [], "rounds": [], "date": "2026-01-02"}
    write_record(home, Record(**facts | cost | changes, knaplab=None, command=""), selection)


def test_every_recorded_selection_is_feasible_and_worth_its_optimum(mirror):
    for record in records_in(PROOFS):
        instance = public(mirror, record.instance)
        assert record_of(instance, PROOFS) == record
        check_against_published(instance, record.optimum, record.optimum)
        assert record.cpus and not any(word.startswith("/") for word in record.command.split())
    for row in unfinished_in(PROOFS):
        check_against_published(public(mirror, row.instance), row.value, row.bound)


def test_the_list_is_that_of_the_records():
    page = listing(records_in(PROOFS), unfinished_in(PROOFS))
    assert (PROOFS / "README.md").read_text("utf-8") == page


def test_the_study_runs_only_when_named(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "proofs" not in study_files(Config())
    study = load_study(study_files(Config(studies="proofs"))["proofs"])
    assert (study.proofs.core_hours, study.under(Config(core_hours=0)).proofs.core_hours) == (8, 0)
    members = load_suites("config/suites.yaml")[study.suites[0]].members()
    sizes = [(member.constraints, member.items) for member in members]
    assert sizes == [(10, 250)] * 30 + [(10, 500)] * 30 + [(30, 250)] * 30


def test_a_record_counts_only_with_its_numbers_and_its_selection(tmp_path):
    instance = knaplab.Instance([5, 6], [[1, 1]], [1], name="a/b")
    keep(tmp_path, instance, [0, 1])
    assert record_of(instance, tmp_path).optimum == "6"
    assert record_of(knaplab.Instance([5, 7], [[1, 1]], [1], name="a/b"), tmp_path) is None
    keep(tmp_path, instance, [0, 1], optimum="7")
    with pytest.raises(knaplab.InputError, match="it states 7, its selection is worth 6"):
        record_of(instance, tmp_path)


@pytest.mark.parametrize("text", ["six", "1,234", "NaN", ""])
def test_a_record_or_a_row_with_no_number_is_named(tmp_path, text):
    instance = knaplab.Instance([5, 6], [[1, 1]], [1], name="a")
    keep(tmp_path, instance, [0, 1])
    record = tmp_path / "a.json"
    record.write_text(record.read_text().replace('"optimum": "6"', f'"optimum": "{text}"'))
    with pytest.raises(knaplab.InputError, match=r"a\.json: optimum: expected a number"):
        record_of(instance, tmp_path)
    rows = f'instance,digest,bound,nodes,seconds\nb,0,"{text} ",1,1\n'
    (tmp_path / "unfinished.csv").write_text(rows)
    with pytest.raises(knaplab.InputError, match=r"unfinished\.csv: bound: expected a number"):
        unfinished_in(tmp_path)


def test_seven_of_30_by_250_have_an_earlier_proof():
    rows = [row for name, row in all_references().items() if name.startswith("30.250")]
    proved = [row.instance[-2:] for row in rows if earlier_proof(row.instance, row.digest)]
    assert proved == ["20", "21", "22", "23", "24", "26", "27"]
    assert earlier_proof("30.250-20", "other numbers") is None


@pytest.mark.parametrize(
    ("name", "value", "bound", "agrees"),
    [
        ("30.250-25", 0, 0, True),
        ("30.250-25", 1, 1, True),
        ("30.250-25", -1, -1, False),
        ("30.250-20", -5, 5, True),
        ("30.250-20", -5, -1, False),
        ("30.250-20", 1, 5, False),
    ],
)
def test_a_proof_that_contradicts_the_literature_is_an_error(mirror, name, value, bound, agrees):
    figures = [str(all_references()[name].value + more) for more in (value, bound)]
    if agrees:
        check_against_published(public(mirror, name), *figures)
    else:
        with pytest.raises(knaplab.SolverError, match="DISAGREES WITH THE LITERATURE"):
            check_against_published(public(mirror, name), *figures)


def test_unfinished_rows_add_up_over_runs(tmp_path):
    def row(name, seconds, bound):
        facts = {"instance": name, "digest": all_references()[name].digest, "bound": bound}
        return Unfinished(**facts, nodes=1, seconds=seconds, seconds_left=7200)

    update_listing(tmp_path, [row("30.250-25", 1800, "9"), row("30.250-20", 1, "8")])
    update_listing(tmp_path, [row("30.250-25", 10, "99")])
    assert [each.bound for each in unfinished_in(tmp_path)] == ["8", "9"]
    page = (tmp_path / "README.md").read_text()
    assert "| 30.250-25 | – | 9 | 0.5 | 2 | 148,574 | no earlier proof that we could find |" in page
    assert "1. Boussier" in page
