"""A multicomponent liquid from its binaries."""

from collections.abc import Mapping

import numpy as np

from thermodb.numerics.activity.base import ActivityModel
from thermodb.numerics.arrays import Array


def assembled(
    n: int, binaries: Mapping[tuple[int, int], ActivityModel], constants: Mapping[str, Array]
) -> ActivityModel:
    """The liquid of n components in which each pair (i, j) behaves as its binary (1, 2) does."""
    some = next(iter(binaries.values()))
    coefficients = some.coefficients(n)
    values = np.zeros((len(coefficients), some.values.shape[1]))
    for (i, j), binary in binaries.items():
        rows = [k for k, coefficient in enumerate(coefficients) if coefficient.pair == {i, j}]
        values[rows] = binary.values if i < j else binary.mirrored()
    return type(some)(n, values, constants, some.T)
