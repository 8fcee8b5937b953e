from knaplab.kit import Field, Parameters
from knaplab.programs import program


class Params(Parameters):
    drops: int = Field(8, ge=1, description="How many items each kick tries to drop")


SOLVER = program(
    "{program} {instance} {seed} {seconds} {iterations} {drops}",
    "Random kicks and greedy repairs, in C",
    Params,
    build="cc -O2 -o {program} kicks.c",
    iteration="one kick",
)
