"""The Solve page's script in process, which can take many more files than a browser."""

import csv
import io
import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from streamlit.testing.v1 import AppTest

from knaplab.cli.flags import READING
from widgets.reading import LABELS

INPUTS = Path(__file__).parents[1] / "inputs" / "rules"
CASES = list(csv.DictReader((INPUTS / "expected.csv").read_text("utf-8").splitlines()))


def control(page, label):
    widgets = (*page.button, *page.checkbox, *page.text_input, *page.text_area)
    return next(widget for widget in widgets if widget.label == label)


def give(page, flags):
    options, words = {f"--{flag}": key for key, (flag, *_) in READING.items()}, iter(flags)
    for option in map(options.get, words):
        control(page, LABELS[option]).set_value(READING[option][1] is bool or next(words)).run()


def text(page):
    assert not page.exception
    markup = " ".join(element.proto.body for element in page.get("html"))
    return " ".join(re.sub("<[^>]*>", " ", markup).split())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_tables_with_rules_give_their_answers(case):
    page = AppTest.from_string("from views.solve import page; page()", default_timeout=120).run()
    page.file_uploader[0].upload(case["file"], (INPUTS / case["file"]).read_bytes()).run()
    assert f"Working on {case['file']}" in text(page)
    assert "--" not in text(page)  # the page speaks of its controls, not of flags
    give(page, shlex.split(case["flags"]))
    control(page, "Solve").click().run()
    page.session_state["attempt"].job.outcome.result()
    shown = text(page.run())
    if case["status"] == "infeasible":
        assert "cannot hold together" in shown
    else:
        assert re.search(rf"Total \w+ {re.escape(case['value'])} .*How sure Proved optimal", shown)


def test_questions_stand_beside_the_verdict_until_they_are_settled():
    page = AppTest.from_string("from views.solve import page; page()", default_timeout=120).run()
    table = "item,value,cost,Weto\na,5,2,x\nb,4,2,\nc,3,2,\nbudget,,4,\n"
    page.file_uploader[0].upload("plan.csv", table.encode()).run()

    def answer():
        control(page, "Solve").click().run()
        page.session_state["attempt"].job.outcome.result()
        return text(page.run())

    assert re.search("Optimal for the rules above.*Weto.*“Excluded column” set to Weto", answer())
    give(page, ["--excluded", "Weto"])
    assert re.search("Total value 7 .*Proved optimal", shown := answer())
    assert "Open question" not in shown


@pytest.mark.parametrize(
    ("rules", "shown"),
    [
        ([], "354.*265.*6 of 12"),
        (['assign Year from "1", "2"', "count() <= 2 per Year else 5 each"], "344.*6 of 12"),
    ],
)
def test_a_workbook_with_rules_is_solved_as_it_states(rules, shown):
    book = openpyxl.load_workbook(INPUTS.with_name("stated") / "capital.xlsx", data_only=True)
    for rule in rules:
        book["Rules"].append([rule])
    book.save(data := io.BytesIO())
    page = AppTest.from_string("from views.solve import page; page()", default_timeout=120).run()
    page.file_uploader[0].upload("capital.xlsx", data.getvalue()).run()
    page.number_input(key="selections").set_value(2).run()
    control(page, "Solve").click().run()
    page.session_state["attempt"].job.outcome.result()
    said = text(page.run())
    assert re.search(shown, said) and "Proved optimal" in said and "steps of" not in said
