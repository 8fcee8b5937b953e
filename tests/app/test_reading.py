import pytest

from knaplab.cli.flags import READING
from knaplab.model.errors import InputError
from knaplab.model.messages import Remedy, give
from widgets.reading import LABELS, in_page_words


def test_every_reading_option_has_a_control():
    assert LABELS.keys() == READING.keys()


@pytest.mark.parametrize(
    ("remedies", "worded"),
    [
        ([give("allow_negative", None, "if so")], "use “Negative amounts are meant” if so"),
        ([give("per_group", "0..1")], "use “Items of each group” set to 0..1"),
        (["fill it in", give("profit", "COLUMN")], "fill it in, or use “Profit column”"),
        ([Remedy("skip_rows", [4, 7])], "use “Rows to skip” set to 4, 7"),
    ],
)
def test_messages_name_controls_and_not_flags(remedies, worded):
    error = InputError("the item '--profit' costs --5", *remedies)
    assert in_page_words(error.message) == f"the item '--profit' costs --5; {worded}"
