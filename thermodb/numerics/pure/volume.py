"""The molar volume of a saturated liquid."""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.arrays import GAS_CONSTANT, Array

ROOM = 298.15


@dataclass(frozen=True)
class LiquidVolume:
    """A volume v in m³/mol at 298.15 K; with a critical point it expands as Rackett's equation does.

    v(T) = (R Tc/pc) Z^(1 + (1 - T/Tc)^(2/7)), with Z chosen to give v.
    """

    v: float
    Tc: float | None = None
    pc: float | None = None

    def __call__(self, T: Array) -> Array:
        if self.Tc is None or self.pc is None:
            return np.full(np.shape(T), self.v)
        scale = GAS_CONSTANT * self.Tc / self.pc
        power = rackett_power(T, self.Tc) / rackett_power(np.array(ROOM), self.Tc)
        return scale * (self.v / scale) ** power


def rackett_power(T: Array, Tc: float) -> Array:
    """The exponent of Z in Rackett's equation."""
    return 1 + np.maximum(1 - T / Tc, 0.0) ** (2 / 7)
