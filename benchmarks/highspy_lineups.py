"""What someone would write for each game's export: the peer of benchmarks/language.py."""

import csv
import sys
from collections import defaultdict

import highspy

game, path = sys.argv[1:]
with open(path, encoding="utf-8") as file:  # noqa: PTH123
    rows = list(csv.DictReader(file))
if game == "fantasy-football":
    rows = [row for row in rows if int(row["element_type"]) <= 4 and row["status"] == "a"]
    worth, price, budget = "total_points", "now_cost", 1000
elif game == "basketball":
    rows = [row | {"Slot": slot} for row in rows for slot in row["Roster Position"].split("/")]
if game != "fantasy-football":
    worth, price, budget = "AvgPointsPerGame", "Salary", 50000
model = highspy.Highs()
model.silent()
model.setOptionValue("mip_rel_gap", 0)
chosen = model.addBinaries(len(rows))


def count_per(column: str, most: int, least: dict[str, int] | None = None) -> None:
    members = defaultdict(list)
    for at, row in enumerate(rows):
        members[row[column]].append(at)
    for value, items in members.items():
        fewest = (least or {}).get(value, 0)
        model.addRow(fewest, most or fewest, len(items), items, [1] * len(items))


model.addRow(0, budget, len(rows), range(len(rows)), [float(row[price]) for row in rows])
if game == "fantasy-football":
    count_per("element_type", 0, {"1": 2, "2": 5, "3": 5, "4": 3})
    count_per("team", 3)
elif game == "basketball":
    count_per("Slot", 1, {row["Slot"]: 1 for row in rows})
    count_per("ID", 1)
    count_per("TeamAbbrev", 4)
else:
    count_per("Position", 9, {"QB": 1, "DST": 1, "RB": 2, "WR": 3, "TE": 1})
    model.addConstr(chosen.sum() == 9)
    for position in ("QB", "DST"):
        model.addConstr(chosen[[row["Position"] == position for row in rows]].sum() <= 1)
model.maximize((chosen * [float(row[worth]) for row in rows]).sum())
print(f"Value: {model.getObjectiveValue():.10g}, {model.getModelStatus()}")
