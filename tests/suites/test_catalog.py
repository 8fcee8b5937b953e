import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import knaplab
from knaplab import InputError
from knaplab.formats.benchmark import format_benchmark
from knaplab.suites.catalog import load_suites
from knaplab.suites.download import fetch
from knaplab.suites.generators.registry import generate
from knaplab.suites.references import all_references, best_known
from tests.support import brute_force, random_instance

SHIPPED = Path(__file__).resolve().parents[2] / "config" / "suites.yaml"
SUITES = load_suites(SHIPPED)
WHOLE_SETS = ["petersen", "sac94", "chu-beasley", "glover-kochenberger", "single-constraint"]


@pytest.fixture
def declare(tmp_path):
    def declare(text):
        (tmp_path / "config").mkdir(exist_ok=True)
        (tmp_path / "config" / "suites.yaml").write_text(text)
        return load_suites(tmp_path / "config" / "suites.yaml")

    return declare


@pytest.fixture
def files(tmp_path):
    (tmp_path / "files").mkdir()
    (tmp_path / "files" / "a.txt").write_text("2 1 5\n4 5\n3 3\n4\n")
    return tmp_path / "files"


def test_the_shipped_suites_have_their_sizes():
    sizes = {"ko-45": 45, "ko-extra": 180, "sweep": 42, "tour": 30, "panel": 24, "gk-five": 5}
    assert {name: len(SUITES[name].members()) for name in sizes} == sizes
    assert not set(SUITES["ko-45"].members()) & set(SUITES["ko-extra"].members())
    assert SUITES["panel"].downloads() == [f"orlib/mknapcb{k}.txt" for k in range(2, 10)]


@pytest.mark.parametrize("name", [name for name in SUITES if not SUITES[name].downloads()])
def test_generated_suites_hold_what_they_announce(name, tmp_path):
    entries = SUITES[name].build(tmp_path)
    assert [entry.member for entry in entries] == SUITES[name].members()
    for member, instance, _ in entries:
        assert member[:3] == (instance.name, instance.items, instance.constraints)
    assert len({entry.instance for entry in entries}) == len(entries)


def test_planning_needs_no_heavy_library():
    script = (
        "import sys; from knaplab.suites.catalog import load_suites\n"
        "[(s.members(), s.downloads(), s.key()) for s in load_suites(sys.argv[1]).values()]\n"
        "print(sorted({'numba', 'highspy', 'polars', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, SHIPPED], text=True) == "[]\n"


def test_an_instance_does_not_depend_on_its_neighbours(declare, tmp_path):
    suite = declare("s: {generator: ko, params: {correlation: [UC, SC]}, count: 3}")["s"]
    assert suite.build(tmp_path)[-1].instance == generate("ko", seed=2, correlation="SC")


def test_the_key_follows_content_only(declare):
    def key(text):
        return declare(f"s: {{{text}}}")["s"].key()

    assert key("generator: ko") == key("generator: ko, description: x, params: {items: [20]}")
    changes = ["", ", count: 2", ", first_seed: 1", ", params: {items: 21}"]
    keys = [key(f"generator: ko{change}") for change in changes]
    keys += [key("public: petersen"), key("public: petersen, exclude: [pet1]")]
    assert len(set(keys)) == len(keys)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s: {generater: ko}", "did you mean 'generator'"),
        ("s: {generator: koo}", "did you mean 'ko'"),
        ("s: {generator: ko, cuont: 2}", "did you mean 'count'"),
        ("s: {generator: ko, sizes: [{item: 2}]}", "did you mean 'items'"),
        ("s: {generator: ko, params: {corelation: UC}}", "did you mean 'correlation'"),
        ("s: {generator: irregular, params: {kind: spars}}", "did you mean 'sparse'"),
        ("s: {generator: ko, params: {items: [5, 5]}}", "declared twice"),
        ("s: {generator: ko, params: {items: []}}", "is empty"),
        ("s: {generator: ko, params: {items: 5}, sizes: [{items: 6}]}", "keep one"),
        ("s: {public: peterson}", "did you mean 'petersen'"),
        ("s: {public: sac94, instances: [sent01]}", "did you mean 'sento1'"),
        ("s: {public: sac94, exclude: ['*']}", "no instance"),
        ("s: {public: sac94, generator: ko}", "exactly one"),
        ("s:", "exactly one"),
        ("s: {folder: nowhere}", "there is no folder .*nowhere"),
        ("s: {public: sac94}\ns: {public: petersen}", "line 2: the key 's' is given twice"),
        ("a/b: {public: sac94}", "a name must be"),
        ("s: {public: ]}", "line 1"),
        ("- s", "expected suites by name"),
    ],
)
def test_mistakes_name_the_cause(declare, text, message):
    with pytest.raises(InputError, match=f"suites.yaml.*{message}"):
        declare(text)


def test_a_folder_suite_reads_its_files(declare, files):
    (files / "b.csv").write_text("name,profit,cost\nx,3,2\ny,4,2\nz,1,1\ncapacity,,3\n")
    (files / "README.md").write_text("Not a problem.")
    suite = declare("mine: {folder: files}")["mine"]
    assert suite.members() == [("a", 2, 1, "mine", "plain"), ("b", 3, 1, "mine", "plain")]
    first, second = suite.build(files)
    assert brute_force(second.instance) == 5
    assert first.known[:3] == (5, False, "file")
    assert second.known is None
    before = suite.key()
    (files / "a.txt").touch()
    assert suite.key() == before
    (files / "a.txt").write_text("2 1 5\n4 5\n3 3\n5\n")
    assert suite.key() != before


def test_a_users_file_cannot_give_a_name_a_second_meaning(declare, files):
    text = "mine: {folder: files}\nko: {generator: ko}\npet: {public: petersen}"
    copy = files / "UC-10x20-00.txt"
    copy.write_text(format_benchmark([generate("ko")], "orlib"))
    assert len(declare(text)["mine"].members()) == 2
    copy.write_text(format_benchmark([random_instance(0)], "orlib"))
    for name, message in [(copy.name, "suite 'ko'"), ("pet1", "suite 'pet'"), ("a.dat", "both")]:
        copy = copy.rename(files / name)
        with pytest.raises(InputError, match=f"{message}.*rename"):
            declare(text)


def test_a_folder_may_hold_a_public_instance_in_another_layout(declare, files, mirror):
    pet1 = knaplab.read(mirror / "orlib" / "mknap1.txt")[:1]
    (files / "PET1.DAT").write_text(format_benchmark(pet1, "sac94"))
    suites = declare("mine: {folder: files}\npet: {public: petersen}")
    assert {member.name for member in suites["mine"].members()} == {"a", "pet1"}


def test_a_missing_or_altered_public_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="downloaded first"):
        SUITES["petersen"].build(tmp_path)
    (tmp_path / "orlib").mkdir()
    (tmp_path / "orlib" / "mknap1.txt").write_text("1\n1 1 0\n1\n1\n1\n")
    with pytest.raises(InputError, match="checksum"):
        SUITES["petersen"].build(tmp_path)


def test_the_table_says_which_values_are_open_or_second_hand():
    table = best_known()
    assert (len(table), sum(not row.optimal for row in table.values())) == (349, 71)
    assert table["pet2"].value == Decimal("8706.1")
    assert sum("second-hand" in row.source for row in table.values()) == 281
    assert [name for name in table if "alone" in table[name].source] == ["30.500-04", "30.500-11"]
    assert sum(0 < (row.chu_beasley_1998 or 0) <= row.value for row in table.values()) == 270


def test_all_public_instances_load_under_their_names(mirror, tmp_path):
    entries, read = [], {}
    for suite in map(SUITES.get, WHOLE_SETS):
        for path in suite.downloads():
            file = fetch(path, tmp_path, str(mirror), offline=True)
            read |= {instance.name: instance for instance in knaplab.read(file)}
        entries += suite.build(tmp_path)
    for (member, instance, known), row in zip(entries, best_known().values(), strict=True):
        assert member[:3] == (row.instance, row.items, row.constraints)
        assert member[:3] == (instance.name, instance.items, instance.constraints)
        assert read[member.name] == instance
        assert instance.digest[:16] == row.digest
        assert (known.value, known.optimal) == (row.value, row.optimal)
        assert known.source == "file" or row.suite not in ("petersen", "sac94")


def test_the_other_families_say_what_found_each_value():
    rows = [all_references()[member.name] for member in SUITES["multidemand"].members()]
    assert (len(rows), sum(row.kind == "mip" for row in rows)) == (810, 654)
    dedicated = {member.name for member in SUITES["multidemand-dedicated"].members()}
    assert dedicated == {row.instance for row in rows if row.alias}
    assert all(row.kind and row.source for row in all_references().values() if not row.optimal)


@pytest.mark.parametrize("name", ["multidemand", "khan", "mansini-zanotti"])
def test_the_other_families_load_under_their_names(mirror, tmp_path, name):
    for path in SUITES[name].downloads():
        fetch(path, tmp_path, str(mirror), offline=True)
    for member, instance, known in SUITES[name].build(tmp_path):
        assert member[:3] == (instance.name, instance.items, instance.constraints)
        assert member.form == instance.form == "ruled"
        assert instance.digest[:16] == all_references()[member.name].digest
        assert (known.source == "file") == (name == "khan")


def test_the_wekp_examples_have_their_optima(mirror):
    entries = SUITES["wekp-examples"].build(mirror)
    assert [entry.known.value for entry in entries] == [295, 1042, 3119, 26559]
    for _, instance, known in entries:
        best = [0] * (instance.capacities[0] + 1)
        for profit, weight in zip(instance.profits, instance.weights[0], strict=True):
            best[weight:] = map(max, best[weight:], [value + profit for value in best])
        assert best[-1] == int(known.value)
