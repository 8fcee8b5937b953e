import random
import re

import pytest

import knaplab
from knaplab import InputError
from knaplab.language import parsing
from tests.language.tables import PLAN, STATED, best, reading

AIM = "maximize sum(Benefit)"


@pytest.mark.parametrize(
    ("rule", "pointed_at", "cause"),
    [
        ("then maximze sum(Benefit)", "maximze", "did you mean 'maximize'?"),
        ("avg(Risk) <= 2", "avg", "did you mean 'average'?"),
        ("sum(Benfit) <= 3", "Benfit", "did you mean 'Benefit'?"),
        ("sum([Cost ($)]) <= 3", "[Cost ($)]", "did you mean 'Cost (k€)'?"),
        ('"Solr" needs "Roof"', '"Solr"', "did you mean 'Solar'?"),
        ('choose "Roof" or "Gym"', "or", "count(where"),
        ("Agreed in May", "in", "a remark begins with #"),
        ("Solar needs Roof", "needs", "in quotes"),
        ("never where Region = North", "North", 'as "North"'),
        ('never "Gym', '"', "closing quotation mark"),
        ("sum(Cost (k€)) <= 3", "(", "[brackets]"),
        ("sum(Cost) <= 1,000", ",", "in full"),
        ("sum(Cost) <= $300", "$", "currency"),
        ("sum(Cost) / 2 <= 3", "/", "no division"),
        ("sum(Cost) < 300", "<", "<=, >= or ="),
        ("1 <= sum(Cost) <= 300", "<=", "a rule for each side"),
        ("sum(Cost) <= 3 else 2", "", "expected 'each'"),
        ("Cost <= 3", "Cost", "write sum(Cost)"),
        ("total(Cost) <= 3", "total", "needs a sum"),
        ("sum(Cost) * count() <= 3", "count", "multiplied by a number"),
        ("sum(count()) <= 3", "count", "cannot stand in another"),
        ("count(Region) <= 3", "Region", "count(where"),
        ("2 * average(Cost) <= 3", "average", "alone on the left"),
        ("average(Cost) <= count()", "count", "expected a number"),
        ("average(Cost) <= 3 else 1 each", "1", "cannot be a soft limit"),
        ('"Roof" needs "Gym", "CRM" or "Solar"', "or", "apart"),
        ('"Roof" excludes "roof"', '"roof"', "itself"),
        ("minimize count()", "minimize", "begin with 'then'"),
        ('assign Region from "a"', "Region", "a new name"),
        ('count() <= 1 per Region split ""', '""', "is empty"),
        ("sum(Risk) <= 5", "Risk", "plan.csv, line 4, column 'Risk': the number is missing"),
        ("never where Risk > 3", "Risk", "line 4, column 'Risk': the number is missing"),
        ("sum(Region) <= 5", "Region", "line 2, column 'Region': 'North' is not a number"),
        ("sum(Cost) <= 1" + "0" * 19, "sum", "2**62"),
        ("sum(Cost) <= " + "9" * 400, "sum", "too many digits"),
        ("__import__('os').getcwd() <= 1", "(", "cannot stand here"),
    ],
)
def test_a_mistake_has_its_line_place_and_cause(rule, pointed_at, cause):
    with pytest.raises(InputError) as raised:
        reading(f"{AIM}\n# a comment\n\n{rule}")
    message, shown, pointer = str(raised.value).split("\n")
    start = pointer.index("^")
    assert message.startswith("rule 4, character ") and cause in message
    assert shown[start : start + pointer.count("^")] == pointed_at


def test_a_file_is_named_with_its_line(tmp_path):
    (tmp_path / "plan.rules").write_text(f"{AIM}\r\nsum(Cots) <= 3\r\n")
    with pytest.raises(InputError, match=r"plan\.rules, line 2, character 5: unknown column"):
        reading(tmp_path / "plan.rules")


@pytest.mark.parametrize(
    ("rules", "table", "options", "cause"),
    [
        (AIM, PLAN, {"profit": "Risk"}, "states the aim too"),
        ("plan.rules", PLAN, {}, "name of a file"),
        (AIM, "Name,Benefit\na,1\nb,\nc,3\n", {}, "line 3, column 'Benefit': the number is"),
        (AIM, "Benefit,X,Y\n1,2,3\n,4,5\n6,7,9\n", {}, "line 3, column 'Benefit': the number is"),
        ([AIM, 3], PLAN, {}, "expected a text"),
        ([AIM, 'never "Roof"'], PLAN + "Roof,1,2,South,1\n", {}, "several items (line 2; line 6)"),
        ([AIM, "sum(2027) <= 3"], PLAN.replace("Risk", "2027"), {}, "write [2027] for the column"),
        ([AIM, "never where 2027 > 3"], PLAN.replace("Risk", "2027"), {}, "write [2027] for"),
        ([AIM, 'never "17"'], "Loan,Benefit\n12,1\n17,3\n", {}, "no column names the items"),
        ([AIM, "sum(Cost) <= 3"], PLAN.replace("Risk", "Cost (h)"), {}, "may be any of"),
        ([AIM, "count() <= 1 per Region"], PLAN.replace("South", "#REF!"), {}, "holds an error"),
        ([AIM, 'never where Region = "x"'], PLAN.replace("South", "#N/A"), {}, "holds an error"),
        (
            AIM,
            PLAN.replace("Gym,66", "Gym,"),
            {},
            "line 4, column 'Benefit': the number is missing",
        ),
    ],
)
def test_what_cannot_be_obeyed_is_refused(rules, table, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        reading(rules, table, **options)


def test_a_text_that_no_cell_holds_gets_a_warning(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN, "utf-8")
    with pytest.warns(UserWarning, match="rule 2: no cell of 'Region' holds 'Nrth'.*'North'"):
        knaplab.read(tmp_path / "plan.csv", rules=[AIM, 'never where Region = "Nrth"'])


@pytest.mark.parametrize(
    "rules",
    [
        "sum(Risk where Risk is not empty) <= 4",
        'sum(Risk) <= 4\nnever "Gym"\ncount() >= 0',
        'never where Risk > 3 and Region = "North"\nsum(Risk where Project != "Gym") <= 4',
    ],
)
def test_an_empty_cell_that_nothing_needs_is_no_error(rules):
    assert best([AIM, rules]) == [129 if '"Gym"\n' in rules else 195]


def test_the_count_of_a_flag_is_no_group():
    reason = knaplab.solve(reading(AIM, count=5)[0]).reason
    assert "at least 5 items in all" in reason and "of the count falls by 1" in reason


def many(items):
    return "Name,Cost,Key\n" + "".join(f"n{at},{at % 7},k{at}\n" for at in range(items))


@pytest.mark.parametrize(
    ("rule", "items", "cause"),
    [
        ("sum(Cost) <= " + "(" * 31 + "1" + ")" * 31, 5, "nested over 30"),
        ("sum(Cost) <= " + "1 + " * 2500 + "1", 5, "over 10,000 characters"),
        ("count() <= 1\n" * 10_001, 5, "over 10,000 lines"),
        (("# " + "x" * 9000 + "\n") * 120, 5, "over 1,000,000 characters"),
        ("sum(Cost) <= 3 per Key", 5001, "5,001 constraints are over the limit of 5,000"),
        ("".join(f"sum(Cost) <= {at}\n" for at in range(5002)), 5, "5,002 constraints are over"),
        ("count() <= 3 per Key", 100_001, "100,001 different values are over the limit"),
        ("assign V from " + ", ".join(f'"{at}"' for at in range(1001)), 1000, "limit of 1,000,000"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_limits(rule, items, cause):
    with pytest.raises(InputError, match=f"^rule .*{cause}"):
        reading(["maximize sum(Cost)", rule], many(items))


def test_the_longest_and_deepest_line_is_read():
    nested = "(-" * 29 + "Cost" + ")" * 29
    assert best([AIM, f"sum(-{nested}) <= " + "1+" * 139 + "0 + " * 2000 + "1"]) == [204]


def mutated(rng, line, words):
    parts = re.findall(r'"[^"]*"|\[[^]]*\]|[\w.]+|\S', line)
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(parts) + 1)
        parts[at : at + rng.randint(0, 1)] = rng.sample(words, rng.randint(0, 2))
    return rng.choice([" ", " ", ""]).join(parts)


def test_damaged_rules_are_read_or_refused_with_their_place():
    rng, table = random.Random(0), (STATED / "capital.csv").read_text("utf-8")
    names = ("departments", "average", "overspend", "impossible")
    lines = [line for n in names for line in (STATED / f"{n}.rules").read_text().splitlines()]
    lines += [
        'assign V from "1", "b"',
        'assign W from Stage split "e"',
        "then minimize total(Cost) - count()",
    ]
    words = re.findall(r'"[^"]*"|\[[^]]*\]|[\w.]+|\S', " ".join(lines))
    words += [
        *"\0\t\\%'“[]{}≤−é٣",
        "V",
        "W",
        "not",
        "or",
        "1e9",
        "0",
        "9" * 18,
        "0." + "0" * 40 + "1",
    ]
    refused = 0
    for _ in range(400):
        rules = [rng.choice(lines[-3:-1]), mutated(rng, rng.choice(lines), words)]
        try:
            reading(["maximize sum(Benefit)"] * ("maxim" not in rules[1]) + rules, table)
        except InputError as error:
            assert re.match(r"rule \d, character \d+: |plan.csv", str(error)), rules
            refused += 1
    assert 200 < refused < 390


def test_the_grammar_is_kept_and_survives_its_damage(tmp_path, monkeypatch):
    monkeypatch.setenv("KNAPLAB_CACHE", str(tmp_path))
    made = parsing._grammar.__wrapped__().parse(AIM)
    [kept] = tmp_path.iterdir()
    assert parsing._grammar.__wrapped__().parse(AIM) == made
    kept.write_bytes(kept.read_bytes()[:500])
    assert parsing._grammar.__wrapped__().parse(AIM) == made and kept.stat().st_size > 1000
