"""An instance's fingerprint: all that a run sees of it."""

import numpy as np

from knaplab.fingerprints.code import digest
from knaplab.model.instance import Instance

DIGEST_DIGITS = 16  # as in the reference tables


def instance_fingerprint(instance: Instance) -> str:
    """It starts as `Instance.digest`, which is blind to two things that steer a search: the order
    of the rules, and which variables only serve a soft limit."""
    numbers, stated = instance.digest[:DIGEST_DIGITS], instance.stated
    overlapping = any(isinstance(labels, tuple) for labels in instance.groups or ())
    if not (overlapping or stated or len(instance.requires) or len(instance.conflicts)):
        return numbers
    seen = *instance.counted_groups, stated.excess if stated else ()
    return numbers + digest([np.asarray(part).tolist() for part in seen])
