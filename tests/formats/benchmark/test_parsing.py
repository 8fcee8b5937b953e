import re
import tracemalloc
from decimal import Decimal

import pytest

from knaplab import InputError, Instance
from knaplab.formats.benchmark import looks_like_benchmark, parse_benchmark
from knaplab.model.statement import changed

TWO_ROWS = Instance([10, 7, 9, 4], [[3, 2, 4, 1], [2, 3, 1, 5]], [6, 7])
ONE_ROW = Instance([10, 7, 9, 4], [[3, 2, 4, 1]], [6])
SINGLE = "4 2 17\n10 7 9 4\n3 2 4 1\n2 3 1 5\n6 7\n"
SAC94 = "2 4\n10 7 9 4\n6 7\n3 2 4 1\n2 3 1 5\n\n17\n"
MKNAP2 = f"Prose, and an example:\n1 1\n5\n+++++\n problem TINY.DAT\n+++++\n{SAC94}"
GK = "tiny\n4 2\n10 3 2\n7 2 3\n9 4 1\n4 1 5\n6 7\n"
PAIRS = "4 6\n10 3\n7 2\n9 4\n4 1\n"
CSV = "tiny\nn 4\nc 6\nz 21\ntime 0.00\n1,10,3,1\n2,7,2,1\n3,9,4,0\n4,4,1,1\n-----\n\n"
JOOKEN = "4\n0 10 3\n1 7 2\n2 9 4\n3 4 1\n6\n"
CHOICES = changed(TWO_ROWS, groups="aabb", per_group=1)
KHAN = "2 2 2\n6 7\n1\n10.00 3 2\n7.00 2 3\n2\n9.00 4 1\n4.00 1 5\n"
SHOJAEI = "2\n2\n6-7\n3\n10-3-2\n7-2-3\n9-4-1\n1\n4-1-5\n"
MANSINI = "2-2-2\n6-7\n10-3-2\n7-2-3\n9-4-1\n4-1-5\n"
MULTIDEMAND = "1\n3 2\n1 2 3\n4 5 6\n7 8\n3 2 1\n6 5 4\n2 9\n" + "".join(
    f"{case} -1 5\n" for case in range(1, 7)
)
SAMPLES = [
    ("jooken", JOOKEN, ONE_ROW, None),
    ("jooken", re.sub(r"(?m)^\d ", lambda n: f"{int(n[0]) + 1} ", JOOKEN), ONE_ROW, None),
    ("multiple-choice", KHAN, CHOICES, None),
    ("multiple-choice", KHAN + "Solutions by Exact Solution\n1 0 16.00\n", CHOICES, 16),
    ("multiple-choice", KHAN + "Upper bound\n17.5\n", CHOICES, None),
    ("multiple-choice", SHOJAEI, changed(TWO_ROWS, groups="aaab", per_group=1), None),
    ("multiple-choice", MANSINI, CHOICES, None),
    ("multiple-choice", MANSINI.replace("-", " "), CHOICES, None),
    ("sac94", SAC94.removesuffix("17\n"), TWO_ROWS, None),
    ("orlib", f"1\n{SINGLE}", TWO_ROWS, 17),
    ("orlib-single", SINGLE, TWO_ROWS, 17),
    ("orlib-single", SINGLE.replace("17", "0"), TWO_ROWS, None),
    ("orlib-single", re.sub(r"\d+", lambda n: f"{int(n[0]):.18e}", SINGLE), TWO_ROWS, 17),
    ("sac94", SAC94, TWO_ROWS, 17),
    ("sac94", SAC94.replace("2 4\n", "2 4 // 2 knapsacks\n"), TWO_ROWS, 17),
    ("mknap2", MKNAP2, TWO_ROWS, 17),
    ("gk", GK, TWO_ROWS, None),
    ("pisinger", PAIRS, ONE_ROW, None),
    ("pisinger", PAIRS + "1 1 0 1\n", ONE_ROW, 21),
    ("pisinger", PAIRS.replace("4 6\n", "\n4\n6\n\n"), ONE_ROW, None),
    ("pisinger-csv", CSV, ONE_ROW, 21),
    ("pisinger-csv", CSV.replace(",", ";").replace("\n", ";;;\n"), ONE_ROW, 21),
    ("pisinger-csv", re.sub(r"[^,\n]+", r'"\g<0>"', CSV), ONE_ROW, 21),
]
SAVINGS = [
    str,
    str.rstrip,
    lambda text: text.replace("\n", "\r\n") + "\x1a",
    lambda text: text.replace("\n", "\r"),
    lambda text: "\ufeff" + text.replace(" ", "\t"),
    lambda text: "\n " + text.replace(" ", " \xa0").replace("\n", " \n\n "),
]


@pytest.mark.parametrize(("layout", "text", "instance", "optimum"), SAMPLES)
def test_layouts_are_recognised_however_they_are_spaced(layout, text, instance, optimum):
    for saved in (save(text) for save in SAVINGS):
        assert looks_like_benchmark(saved)
        assert parse_benchmark(saved, "tiny.txt") == [(instance, optimum, layout)]
        assert parse_benchmark(saved, "tiny.txt", layout)[0].instance.name == "tiny"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "name,profit,cost\na,1,2\n",
        "profit\tcost\n10\t3\n7\t2\n",
        "2024\nname;profit;cost\na;1;2\n",
        "Budget\nprofit cost\n1 2\n3 4\n",
        "Problem of the year\nname,profit,cost\na,1,2\n",
    ],
)
def test_tables_are_not_benchmarks(text):
    assert not looks_like_benchmark(text)


def test_a_multidemand_problem_is_six_instances():
    found = [record.instance for record in parse_benchmark(MULTIDEMAND, "mdmkp_ct3.txt")]
    assert [instance.name for instance in found] == [f"ct3-01-{case}" for case in range(1, 7)]
    assert [instance.constraints for instance in found] == [3, 3, 4, 3, 3, 4]
    rows = [[1, 2, 3], [4, 5, 6], [3, 2, 1], [6, 5, 4]]
    assert found[5] == Instance([6, -1, 5], rows, [7, 8, None, None], minimums=[None, None, 2, 9])
    assert found[0] == Instance([1, -1, 5], rows[:3], [7, 8, None], minimums=[None, None, 2])


@pytest.mark.parametrize("text", [MULTIDEMAND, SHOJAEI, MANSINI, SAC94.removesuffix("\n17\n")])
def test_the_loss_of_any_number_or_line_is_refused(text):
    for lost in (match for part in (r"\d+[ -]?", r".+\n") for match in re.finditer(part, text)):
        with pytest.raises(InputError):
            parse_benchmark(text[: lost.start()] + text[lost.end() :], "x")


def test_sac94_without_an_optimum_is_not_guessed_where_the_lines_fit_another_order():
    square = "2 2\n5 6\n1 2\n3 4\n7 8\n"
    with pytest.raises(InputError, match="--format sac94"):
        parse_benchmark(square, "x")
    assert parse_benchmark(square, "x", "sac94")[0].instance.capacities.tolist() == [1, 2]


def test_numbers_are_exact():
    text = "3 1 0\n0.57 1e2 -.5\n9007199254740993 1 0.0\n0.1e1\n"
    (record,) = parse_benchmark(text, "x")
    assert record.instance == Instance([Decimal("0.57"), 100, -0.5], [[2**53 + 1, 1, 0]], [1])


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_without_telling_line_breaks_the_flag_decides(gap):
    for layout, text in (("orlib-single", SINGLE), ("sac94", SAC94)):
        flowed = gap.join(text.split())
        with pytest.raises(InputError, match=r"orlib-single or sac94.*--format"):
            parse_benchmark(flowed, "x")
        assert parse_benchmark(flowed, "x", layout)[0].instance == TWO_ROWS
    assert parse_benchmark(gap.join(f"1 {SINGLE}".split()), "x")[0].instance == TWO_ROWS


def test_a_name_may_stand_above_a_single_instance():
    (record,) = parse_benchmark("MK_GK01.dat \n\n4 1 9\n4 5 6 7\n1 2 3 4\n4\n", "x")
    assert record.instance == Instance([4, 5, 6, 7], [[1, 2, 3, 4]], [4])


def test_gk_also_means_the_common_copies_of_those_files():
    assert parse_benchmark(SINGLE, "x", "gk")[0].instance == TWO_ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n5 2 0\n10 7 9 4 6\n3 2 4 1 2\n2 3\n", r"line 5: expected 17 numbers.*found 12"),
        (SINGLE + "8\n", r"line 6: expected 14 numbers.*found 15"),
        (f"3\n{SINGLE}{SINGLE}", "line 11: expected 3 instances, found 2"),
        (f"2\n{SINGLE.replace('10 ', '')}{SINGLE}", "line 7: instance 1 of 2 should end within"),
        (SINGLE.replace("3 1 5", "3 l 5"), "line 4: 'l' is not a number"),
        (SINGLE.replace("3 1 5", "3 1.2.3 5"), "line 4: '1.2.3' is not a number"),
        (SINGLE.replace("3 1 5", "3 nan 5"), "line 4: 'nan' is not a number"),
        (SINGLE.replace("3 1 5", "3 1,5 5"), "line 4: '1,5' is not a number.*decimal point"),
        (SINGLE.replace("3 1 5", "3 -1 5"), "line 4: the weight -1 is negative"),
        (SINGLE.replace("6 7", "6 -7"), "line 5: the capacity -7 is negative"),
        (SINGLE.replace("10", "9" * 19), r"line 2: .*2\*\*62"),
        (SINGLE.replace("17", "31"), "line 1: the stated optimum 31 is impossible"),
        (SINGLE.replace("4 2", "2 4"), "line 1: .* exchange the two numbers"),
        (SINGLE.replace("4 2", "4.5 2"), "line 1: the number of items must be a whole number"),
        (SAC94.replace("1 5", "1"), "expected 15 numbers.*found 14"),
        (MKNAP2.replace("6 7", "6 x"), "line 9: 'x' is not a number"),
        (f"A collection of 2 problems\n{MKNAP2}", "expected 2 instances.*found 1"),
        (MKNAP2 + f"problem TINY.DAT\n{SAC94}", "2 instances have the name 'tiny'"),
        ("tiny\n" + SINGLE.replace(" 17", ""), "--format gk"),
        (PAIRS.replace("7 2\n9 4", "7\n2 9 4"), "line 3: expected 2 numbers.*found 1"),
        (PAIRS + "1 1 2 0\n", "line 6: expected 0 or 1 in the selection, found 2"),
        (PAIRS + "1 1 1 0\n", "line 6: the file's selection weighs 9, over its capacity of 6"),
        (CSV.replace("2,7,", "2,8,"), "line 4: z is 21, but the marked items are worth 22"),
        (CSV.replace("3,9,", "2,9,"), "line 8: expected item 3, found 2"),
        (CSV.replace("4,4,1,1\n", ""), "line 8: expected 4 items, found 3"),
        (CSV + "next\nn 4\n", "line 12: expected a name"),
        ("\n\n", "no numbers"),
    ],
)
def test_damage_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=f"^file.txt.*{message}"):
        parse_benchmark(text, "file.txt")


def test_a_wrong_flag_is_refused():
    with pytest.raises(InputError, match="did you mean 'sac94'"):
        parse_benchmark(SAC94, "x", "sac")
    with pytest.raises(InputError, match="those of the orlib-single layout"):
        parse_benchmark(SINGLE, "x", "sac94")
    with pytest.raises(InputError, match="line 2: expected 2 numbers"):
        parse_benchmark("4 6\n10 7 9 4\n3 2 4 1\n", "x", "pisinger")


@pytest.mark.parametrize(
    "text",
    [
        "1\n1000000000 5 0\n1 2 3\n",
        "1000000000\n1 1 0\n1\n1\n1\n",
        "5000000 10 0\n1 2 3\n",
        "1000000000 50\n1 2\n",
        CSV.replace("n 4", "n 1000000000"),
    ],
)
def test_a_huge_header_allocates_nothing(text):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"over the limit|expected"):
            parse_benchmark(text, "x")
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("source", "text", "names"),
    [
        ("some/where/mine.txt", f"2\n{SINGLE}{SINGLE}", ["mine-00", "mine-01"]),
        ("mknap1.txt", f"2\n{SINGLE}{SINGLE}", ["mknap1-00", "mknap1-01"]),
        ("5.100-00", SINGLE, ["5.100-00"]),
        ("WEING1.DAT", SAC94, ["weing1"]),
        ("mk_gk01.txt", GK, ["gk01"]),
    ],
)
def test_names(source, text, names):
    assert [record.instance.name for record in parse_benchmark(text, source)] == names
