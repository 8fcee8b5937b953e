import pytest

from knaplab.cli.flags import READING
from widgets.reading import LABELS, in_page_words


def test_every_reading_option_has_a_control():
    assert LABELS.keys() == READING.keys()


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("if so, give --allow-negative", "if so, tick “Negative amounts are meant”"),
        ("give --per-group 0..1 if so", "set “Items of each group” to 0..1 if so"),
        ('or with --ignore "Do it?"', 'or with “Columns to ignore” set to "Do it?"'),
        ("name it with --profit COLUMN", "name it with “Profit column”"),
        ("(--encoding names another)", "(“Encoding” names another)"),
        ("the item '--profit' costs --5", "the item '--profit' costs --5"),
    ],
)
def test_messages_name_controls_and_not_flags(message, reworded):
    assert in_page_words(message) == reworded
