"""Divides the instances into those to tune on and those to hold back."""

import hashlib
from collections.abc import Sequence

from satkit.lab.instances import Instance
from satkit.support.errors import InputError


def split(
    instances: Sequence[Instance], share: float, seed: int
) -> tuple[list[Instance], list[Instance]]:
    """Each family gives its share, and copies of a file count as one. Both parts are shuffled."""

    def lot(instance: Instance) -> bytes:
        return hashlib.sha256(f"{seed} {instance.sha256}".encode()).digest()

    distinct = {instance.sha256: instance for instance in instances}.values()
    if len(distinct) < 2:
        raise InputError("tuning needs at least two different formulas, to hold one back")
    count = min(max(round(share * len(distinct)), 1), len(distinct) - 1)
    by_family = sorted(distinct, key=lambda instance: (instance.family, lot(instance)))
    held_back = {by_family[(2 * i + 1) * len(distinct) // (2 * count)] for i in range(count)}
    return sorted(set(distinct) - held_back, key=lot), sorted(held_back, key=lot)
