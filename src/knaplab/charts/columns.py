"""The columns that several tables share."""

from knaplab.analysis.words import share
from knaplab.charts.blocks import Column
from knaplab.model.figures import amount, number

SOLVER = Column("setting", "Solver", look="solver")
CLASS = Column("correlation", "Class", look="class")
INTERVAL = [Column("low", "95 % from", number), Column("high", "95 % to", number)]
MEAN_GAP = Column("gap", "Mean gap (%)", number)
HIT_RATE = Column("hit_percent", "Hit rate (%)", share, "bar")
RUN_TIME = Column("seconds", "Time a run (s)", number)
INSTANCES = Column("instances", "Instances", amount)
EXPECTED_TIME = Column("expected_seconds", "Expected time (s)", number)
EXPECTED_ITERATIONS = Column("expected_iterations", "Expected iterations", number)
