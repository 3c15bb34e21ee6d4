"""Vapour-pressure equations, and fitting them to measurements."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from thermodb.numerics.arrays import GAS_CONSTANT, Array


class Saturation(Protocol):
    """ln(p/Pa) at temperatures in kelvin."""

    def __call__(self, T: Array) -> Array: ...


@dataclass(frozen=True)
class Antoine:
    """ln(p/Pa) = A - B/(T/K + C). With C = 0 it is the Clausius-Clapeyron equation."""

    A: float
    B: float
    C: float

    def __call__(self, T: Array) -> Array:
        return self.A - self.B / np.maximum(T + self.C, 1e-3)

    @classmethod
    def through(cls, T: float, p: float, enthalpy: float) -> "Antoine":
        """Clausius-Clapeyron through one point, with a constant enthalpy of vaporisation in J/mol."""
        B = enthalpy / GAS_CONSTANT
        return cls(float(np.log(p)) + B / T, B, 0.0)


@dataclass(frozen=True)
class Wagner:
    """ln(p/pc) = (a τ + b τ^1.5 + c τ^m + d τ^2m) Tc/T, with τ = 1 - T/Tc and m = 2.5 or 3.

    Above Tc, where there is no vapour pressure, only the first term goes on.
    """

    Tc: float
    pc: float
    coefficients: tuple[float, ...]
    m: float = 2.5

    def __call__(self, T: Array) -> Array:
        return np.log(self.pc) + np.tensordot(self.coefficients, self.terms(T), 1)

    def terms(self, T: Array) -> Array:
        """What each coefficient multiplies, (4, B)."""
        tau = 1 - T / self.Tc
        below = np.maximum(tau, 0.0)
        return np.array([tau, below**1.5, below**self.m, below ** (2 * self.m)]) * self.Tc / T


@dataclass(frozen=True)
class Dippr101:
    """ln(p/Pa) = A + B/T + C ln T + D T^E."""

    coefficients: tuple[float, ...]

    def __call__(self, T: Array) -> Array:
        A, B, C, D, E = self.coefficients
        return A + B / T + C * np.log(T) + D * T**E


@dataclass(frozen=True)
class Anchored:
    """An equation scaled to pass through a measured point; without one, that point's pressure."""

    T: float
    p: float
    equation: Saturation | None = None

    def __call__(self, T: Array) -> Array:
        if self.equation is None:
            return np.full(np.shape(T), np.log(self.p))
        return np.log(self.p) + self.equation(T) - self.equation(np.array([self.T]))


def enthalpy_of_vaporisation(saturation: Saturation, T: float) -> float:
    """R T² d ln p/dT in J/mol: for an ideal vapour, so a few per cent high at the boiling point."""
    low, high = saturation(T + np.array([-0.01, 0.01]))
    return float(GAS_CONSTANT * T**2 * (high - low) / 0.02)


def fit_antoine(T: Array, p: Array, C: float | None = None) -> Antoine:
    """Least squares in ln p. For a given C the problem is linear, so C is scanned."""

    def solved(c: float) -> tuple[float, Antoine]:
        design = np.column_stack([np.ones_like(T), -1 / (T + c)])
        A, B = np.linalg.lstsq(design, np.log(p))[0]
        return float(((design @ [A, B] - np.log(p)) ** 2).sum()), Antoine(float(A), float(B), c)

    if C is not None:
        return solved(C)[1]
    low, high = -0.7 * T.min(), 60.0
    for _ in range(7):
        grid = np.linspace(low, high, 41)
        best = int(np.argmin([solved(c)[0] for c in grid]))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, 40)]
    return solved(float(grid[best]))[1]


def fit_wagner(T: Array, p: Array, Tc: float, pc: float) -> Wagner:
    """Least squares in ln p, through the critical point."""
    design = Wagner(Tc, pc, ()).terms(T).T
    return Wagner(Tc, pc, tuple(np.linalg.lstsq(design, np.log(p / pc))[0].tolist()))
