"""What someone would write in place of `knaplab solve`: the peer of benchmarks/startup.py."""

import csv
import sys

import highspy

with open(sys.argv[1]) as file:  # noqa: PTH123
    header, *items, limits = csv.reader(file)
model = highspy.Highs()
model.silent()
model.setOptionValue("mip_rel_gap", 0)
chosen = model.addBinaries(len(items))
for column in range(2, len(header)):
    model.addConstr((chosen * [float(row[column]) for row in items]).sum() <= float(limits[column]))
model.maximize((chosen * [float(row[1]) for row in items]).sum())
print(f"Value: {round(model.getObjectiveValue())}, {model.getModelStatus()}")
