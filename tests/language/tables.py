from pathlib import Path

import knaplab
from knaplab.formats.reading import read_file

STATED = Path(__file__).resolve().parents[1] / "inputs" / "stated"
PLAN = """Project,Benefit,Cost (k€),Region,Risk
Roof,45,75,North,1
Solar,84,50,North,3
Gym,66,45,South,
CRM,120,90,South,4
"""


def reading(rules, table=PLAN, **options):
    [instance], notes = read_file("plan.csv", table.encode(), rules=rules, **options)
    return instance, notes


def best(rules, table=PLAN, **options):
    """The proved values of the aims."""
    result = knaplab.solve(reading(rules, table, **options)[0])
    assert result.status == "optimal"
    return result.aims
