"""Names for instances whose files give none: those of the literature, where they have one."""

import re

from knaplab.formats.decoding import plain_name
from knaplab.model.instance import Instance

_PETERSEN_SIZES = [(10, 6), (10, 10), (10, 15), (10, 20), (10, 28), (5, 39), (5, 50)]
_CHU_BEASLEY_SIZES = [(rows, items) for rows in (5, 10, 30) for items in (100, 250, 500)]
_CLASSIC = re.compile(r"(?:mk_)?((?:sento|weing|weish|pb|hp|pet|gk)[0-9]+)")


def stem_of(source: str) -> str:
    # The dot in a name such as 5.100-00 starts no suffix.
    return re.sub(r"(?<=.)\.[A-Za-z][A-Za-z0-9]*$", "", plain_name(source))


def multidemand_stem(source: str) -> str:
    return re.sub(r"(?i)^mdmkp_ct(?=[0-9]$)", "ct", stem_of(source))


def instance_names(source: str, instances: list[Instance]) -> list[str]:
    stem = stem_of(source)
    lower = stem.lower()
    sizes = [(instance.constraints, instance.items) for instance in instances]
    if lower == "mknap1" and sizes == _PETERSEN_SIZES:
        return [f"pet{number}" for number in range(1, 8)]
    for number, (rows, items) in enumerate(_CHU_BEASLEY_SIZES, 1):
        if lower == f"mknapcb{number}" and sizes == [(rows, items)] * 30:
            stem = f"{rows}.{items}"
    if len(instances) > 1:
        return [f"{stem}-{number:02}" for number in range(len(instances))]
    return [classic[1] if (classic := _CLASSIC.fullmatch(lower)) else stem]
